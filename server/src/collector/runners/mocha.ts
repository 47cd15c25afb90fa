import { safely, type Class, type Patch } from '../patch';
import { enter, inSetup, running, testScope } from '../scopes';

interface Runnable {
  type?: string;
  file?: string;
  run: unknown;
  titlePath(): string[];
}

/** Mocha runs one test or hook at a time, each through `run`. */
function apply({ prototype }: Class<Runnable>): void {
  const { run } = prototype;
  Object.defineProperty(prototype, 'run', {
    configurable: true,
    get(this: Runnable) {
      if (this.type !== undefined) safely(() => start(this));
      return run;
    },
    set(this: Runnable, value: unknown) {
      Object.defineProperty(this, 'run', { value, configurable: true, writable: true });
    },
  });
}

function start(runnable: Runnable): void {
  const scope = runnable.type === 'test' ? testScope(runnable.titlePath(), runnable.file) : undefined;
  running.clear();
  enter(runnable, scope ? () => scope : inSetup);
}

export const mochaPatches: Patch[] = ['mocha/lib/mocha.js', 'mocha/lib/mocha.cjs'].map((file) => ({
  file,
  name: 'Runnable',
  apply,
}));
