import { AsyncResource } from 'node:async_hooks';
import { contexts } from '../context';
import { safely, wrap, type Method } from '../patch';
import { inSetup, running, testScope, type Scope } from '../scopes';
import { toPath } from '../source-positions';

interface Test {
  name: string;
  parent?: Test | null;
  loc?: { file?: string };
  endTime?: unknown;
}

/** Each test and hook of node:test is an async resource, which calls the user's function in its own scope. */
export function watchNodeTest(): void {
  wrap(
    AsyncResource.prototype,
    'runInAsyncScope',
    (run) =>
      function (this: Test, ...args: [Method, ...unknown[]]) {
        const scope = 'subtests' in this ? safely(() => start(this)) : undefined;
        if (!scope) return run.apply(this, args);
        const [body, self, ...rest] = args;
        return run.call(this, () => contexts.run({ scope }, Reflect.apply, body, self, rest) as unknown);
      },
  );
}

function start(test: Test): (() => Scope) | undefined {
  const kind = test.constructor.name;
  if (kind !== 'TestHook' && (kind !== 'Test' || !test.parent)) return undefined;
  // Nothing tells of a test's end, and one that has subtests only waits for them.
  for (const other of running.keys() as Iterable<Test>)
    if (other.endTime || other === test.parent || other.constructor.name === 'TestHook')
      running.delete(other);
  const titles = ({ parent, name }: Test): string[] => (parent ? [...titles(parent), name] : []);
  const file = test.loc?.file ?? process.argv[1];
  const own = kind === 'Test' ? testScope(titles(test), file && toPath(file, '.')) : undefined;
  const scope = own ? () => own : inSetup;
  running.set(test, scope);
  return scope;
}
