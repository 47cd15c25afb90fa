import { contexts } from '../context';
import { safely, wrap, type Patch, type Sandbox } from '../patch';
import { enter, inSetup, running, testScope, type Scope } from '../scopes';

interface Block {
  name: string;
  parent?: Block;
  concurrent?: boolean;
  children?: Block[];
}

interface CircusEvent {
  name: string;
  test?: Block;
  hook?: object;
  describeBlock?: Block;
}

type Handler = (event: CircusEvent) => void;

export const jestPatches: Patch[] = [
  // Jest 30 keeps the handlers of its events in a global, and Jest 29 in a module.
  {
    file: 'jest-circus/build/jestAdapterInit.js',
    apply: (_, sandbox = {}) =>
      (sandbox[Symbol.for('EVENT_HANDLERS')] as Handler[]).push(handlerFor(sandbox)),
  },
  {
    file: 'jest-circus/build/state.js',
    apply({ addEventHandler }: { addEventHandler: (handler: Handler) => void }, sandbox = {}) {
      addEventHandler(handlerFor(sandbox));
      addEventHandler(({ name, describeBlock }) => {
        if (name === 'run_describe_start' && !describeBlock?.parent)
          safely(() => scopeConcurrentTests(describeBlock, sandbox));
      });
    },
  },
];

const scopes = new WeakMap<Block, () => Scope>();

function handlerFor(sandbox: Sandbox): Handler {
  return ({ name, test, hook }) =>
    safely(() => {
      if (name === 'hook_start' && hook) enterOnCall(hook, inSetup);
      else if (name === 'test_fn_start' && test)
        enterOnCall(test, scopes.get(test) ?? scopeOf(test, sandbox));
      else if (/^(?:hook|test_fn)_(?:success|failure)$/.test(name)) running.delete(hook ?? test ?? {});
      else if (name === 'test_done' && test) running.delete(test);
    });
}

function scopeOf(test: Block, sandbox: Sandbox): () => Scope {
  const titles = (block: Block): string[] => (block.parent ? [...titles(block.parent), block.name] : []);
  const expect = sandbox[Symbol.for('$$jest-matchers-object')] as
    { state?: { testPath?: string } } | undefined;
  const scope = testScope(titles(test), expect?.state?.testPath);
  return () => scope;
}

/** Jest reads `fn` in the tick in which it calls it. An event handler runs in another. */
function enterOnCall(task: { fn?: unknown } | Block, scope: () => Scope): void {
  const plain = Object.getOwnPropertyDescriptor(task, 'fn');
  if (!plain || plain.get) return;
  const get = (): unknown => {
    Object.defineProperty(task, 'fn', plain);
    enter(task, scope);
    return plain.value;
  };
  Object.defineProperty(task, 'fn', { get, configurable: true });
}

/** Jest 29 starts all concurrent tests at once, long before it announces them. */
function scopeConcurrentTests(block: Block | undefined, sandbox: Sandbox): void {
  for (const child of block?.children ?? []) scopeConcurrentTests(child, sandbox);
  if (!block?.concurrent) return;
  wrap(block, 'fn', (run) => () => {
    const scope = scopeOf(block, sandbox);
    scopes.set(block, scope);
    return contexts.run({ scope }, run);
  });
}
