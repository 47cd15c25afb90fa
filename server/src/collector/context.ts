import { AsyncLocalStorage } from 'node:async_hooks';
import type { Operation } from './operations';
import type { Scope } from './scopes';

/** What follows the user's code through its callbacks and promises. */
export interface Context {
  /** A function, since some runners go from set-up to test to tear-down in one async context. */
  scope?: () => Scope;
  operation?: Operation;
}

export const contexts = new AsyncLocalStorage<Context | undefined>();
