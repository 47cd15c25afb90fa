import { SCOPE_LETTERS, type ScopeKind, type TestRecord } from '../test-runs/log-format';
import { contexts } from './context';
import { log } from './log';

/** A stretch of work within which repeated queries are counted. */
export interface Scope {
  id: string;
  /** The number of its test in the log, or -1. */
  test: number;
}

let scopes = 0;
const newScope = (kind: ScopeKind, test = -1): Scope => ({ id: `${SCOPE_LETTERS[kind]}${scopes++}`, test });

const PROCESS = newScope('process');
/** Hooks, migrations and schema changes. */
export const SETUP = newScope('setup');
export const inSetup = (): Scope => SETUP;

/** The tests and hooks that are running now, by the runner's own object for each. */
export const running = new Map<object, () => Scope>();

export function testScope(titles: string[], file: string | undefined): Scope {
  const test: TestRecord = {
    type: 'test',
    name: titles.filter(Boolean).join(' '),
    title: titles.at(-1) ?? '',
    file: file && log.relative(file),
  };
  return newScope('test', log.define(test));
}

/** A server that a hook started has that hook's context, so its requests go to the test that is running. */
export function requestScope(): Scope {
  const own = contexts.getStore()?.scope;
  const isRunning = own !== undefined && [...running.values()].includes(own);
  return newScope('request', (isRunning ? own() : onlyRunning())?.test);
}

export function currentScope(): Scope {
  return contexts.getStore()?.scope?.() ?? onlyRunning() ?? (running.size > 0 ? SETUP : PROCESS);
}

function onlyRunning(): Scope | undefined {
  return running.size === 1 ? [...running.values()][0]?.() : undefined;
}

/** Puts the rest of this tick in a scope. Unlike a wrapper, it adds no frame to a failing test's stack. */
export function enter(task: object, scope: () => Scope): void {
  running.set(task, scope);
  contexts.enterWith({ scope });
}
