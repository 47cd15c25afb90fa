import { AsyncResource } from 'node:async_hooks';
import { contexts } from '../context';
import { safely, type Method } from '../patch';
import { inSetup, running, testScope, type Scope } from '../scopes';
import { toPath } from '../source-positions';

interface Test {
  name: string;
  parent?: Test | null;
  loc?: { file?: string };
  endTime?: unknown;
  runInAsyncScope: Method;
}

/** node:test exports none of its classes, but each test and hook is an async resource that sets `subtests`. */
export function watchNodeTest(): void {
  Object.defineProperty(AsyncResource.prototype, 'subtests', {
    configurable: true,
    set(this: Test, value: unknown) {
      Object.defineProperty(this, 'subtests', {
        value,
        configurable: true,
        writable: true,
        enumerable: true,
      });
      safely(() => watchBody(this));
    },
  });
}

/** The user's function is called through `runInAsyncScope`, which restores the context of its declaration. */
function watchBody(test: Test): void {
  const run = test.runInAsyncScope;
  function value(body: Method, self: unknown, ...args: unknown[]): unknown {
    const scope = safely(() => start(test));
    if (!scope) return run.call(test, body, self, ...args);
    return run.call(test, () => contexts.run({ scope }, Reflect.apply, body, self, args) as unknown);
  }
  Object.defineProperty(test, 'runInAsyncScope', { value, configurable: true, writable: true });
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
