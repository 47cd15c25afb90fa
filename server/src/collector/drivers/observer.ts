import type { AsyncLocalStorage } from 'node:async_hooks';
import type { Statement } from '../../test-runs/sql/statement';
import { safely, wrap, type Method } from '../patch';

export interface Query {
  connection: object;
  statement: Statement;
  parameters: readonly unknown[];
}

/** What a database says of a unique constraint that failed. */
export interface Violation {
  table?: string;
  constraint?: string;
  columns?: string[];
  /** Only ever compared, never written. */
  value?: string;
}

export interface Outcome {
  failed?: boolean;
  violation?: Violation;
  rows?: unknown[];
  /** The rows that a write touched. */
  count?: number;
}

/** Whoever wants to hear of a driver's queries: the log's recorder, or `countQueries`. */
export interface Observer {
  contexts: AsyncLocalStorage<unknown>;
  /** It starts after the drivers have been in use, so statements may have been prepared without it. */
  comesLate?: boolean;
  /** These methods of a pool take a query, and run it later. */
  markEntries?: (target: object, methods: string[]) => void;
  /** `wrapper` is the function that the driver's caller called. */
  begin: (query: Query, wrapper: Method) => ((outcome: Outcome) => void) | undefined;
}

/** Tells the observer of a query, and gives a function for its end. Neither can throw. */
export function observe(
  observer: Observer,
  wrapper: Method,
  query: () => Query,
): (outcome: () => Outcome) => void {
  let finish = safely(() => observer.begin(query(), wrapper));
  return (outcome) => {
    safely(() => finish?.(outcome()));
    finish = undefined;
  };
}

/**
 * A driver calls back in the context of whoever opened or released the connection. This restores only the
 * observer's own, so that the user's AsyncLocalStorage behaves as it does without the collector.
 */
export function keepContext({ contexts }: Observer, callback: Method, first?: Method): Method {
  const context = contexts.getStore();
  return function (this: unknown, ...args: unknown[]) {
    first?.(...args);
    return contexts.run(context, Reflect.apply, callback, this, args) as unknown;
  };
}

/** For a pool's method that takes a callback and lends it a connection. */
export function keepBorrowersContext(observer: Observer, pool: object, method: string): void {
  wrap(
    pool,
    method,
    (borrow) =>
      function (this: unknown, ...args: unknown[]) {
        if (typeof args[0] === 'function') args[0] = keepContext(observer, args[0] as Method);
        return borrow.apply(this, args);
      },
  );
}
