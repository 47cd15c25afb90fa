import vm from 'node:vm';
import { safely, wrap, type Sandbox } from '../patch';
import { enter, inSetup, running, SETUP, testScope, type Scope } from '../scopes';

interface Task {
  type: string;
  name: string;
  suite?: Task;
  file?: { filepath: string };
  result?: { state: string; retryCount?: number; hooks?: Record<string, string> };
}

interface WorkerState {
  current?: Task;
}

const watched = new WeakSet<WorkerState>();

/** Vitest is made of ES modules, which are out of reach, but it runs each of the user's files through `vm`. */
export function watchVitest(): void {
  wrap(vm, 'runInThisContext', (run) => (...args: unknown[]) => {
    safely(() => watchWorker(globalThis));
    return run(...args);
  });
  wrap(vm, 'runInContext', (run) => (...args: [string, Sandbox]) => {
    safely(() => watchWorker(args[1]));
    return run(...args);
  });
}

function watchWorker(global: Sandbox): void {
  const state = global.__vitest_worker__ as WorkerState | undefined;
  if (!state || watched.has(state)) return;
  watched.add(state);
  let { current } = state;
  Object.defineProperty(state, 'current', {
    configurable: true,
    enumerable: true,
    get: () => current,
    set(task: Task | undefined) {
      current = task;
      safely(() => start(task));
    },
  });
}

function start(task: Task | undefined): void {
  for (const other of running.keys() as Iterable<Task>)
    if (other.type !== 'test' || (other.result && other.result.state !== 'run')) running.delete(other);
  if (task) enter(task, task.type === 'test' ? scopeOf(task) : inSetup);
}

/** A test's hooks share its async context, and so do its retries. */
function scopeOf(test: Task): () => Scope {
  const titles = (task: Task | undefined): string[] =>
    task && !('filepath' in task) ? [...titles(task.suite), task.name] : [];
  const attempts = [testScope(titles(test), test.file?.filepath)];
  return () => {
    const { state, hooks, retryCount = 0 } = test.result ?? {};
    if (state !== 'run' || hooks?.beforeEach === 'run' || hooks?.afterEach === 'run') return SETUP;
    return (attempts[retryCount] ??= testScope(titles(test), test.file?.filepath));
  };
}
