export interface CountedQueries<T> {
  /** The reads and writes. Transaction control, session settings and catalog reads are left out. */
  count: number;
  /** Their SQL in order, with `?` for each value. */
  queries: string[];
  /** What the callback returned. */
  result: T;
}

/**
 * Counts the queries that a callback runs through pg, mysql2 or better-sqlite3, among them those of the
 * HTTP requests that this process serves meanwhile. It needs no `ormlens run`.
 *
 * @example
 * const { count } = await countQueries(() => listDepots());
 * assert.equal(count, 2);
 */
export function countQueries<T>(callback: () => T): Promise<CountedQueries<Awaited<T>>>;
