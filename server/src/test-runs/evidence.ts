import type { Notice } from '../findings/finding';
import type { ScopeKind, ViolationRecord } from './log-format';
import type { Query, Site, Test } from './query';
import type { RunSummary } from './summary';

/** Queries that belong together within one scope. */
export interface Repeat {
  query: Query;
  scope: ScopeKind;
  count: number;
  milliseconds: number;
}

/** One SELECT, run once for each of several keys. */
export interface Loop extends Repeat {
  isRecursive: boolean;
  /** The query that loaded what the loop goes over. */
  parents?: Query;
}

/** One SELECT with the same values, and no write between. */
export interface Duplicate extends Repeat {
  /** The other lines that ran it. */
  others: Site[];
}

export interface Violation extends Repeat, Omit<ViolationRecord, 'type'> {}

/** The same thing, seen in one or more scopes. */
export interface Recurrence<T extends Repeat> {
  worst: T;
  /** The queries of all the scopes. */
  total: number;
  tests: Set<Test>;
}

/** What the runtime rules get to see of a run. */
export interface Evidence {
  summary: Omit<RunSummary, 'tests'> & { tests: Test[] };
  loops: Recurrence<Loop>[];
  duplicates: Recurrence<Duplicate>[];
  violations: Recurrence<Violation>[];
  notices: Notice[];
}

/** Keeps one entry for each way through the code, however many scopes took it. */
export class Recurrences<T extends Repeat> {
  readonly #all = new Map<string, Recurrence<T>>();

  add(repeat: T, detail = ''): void {
    const { site, shape, test } = repeat.query;
    const key = [repeat.scope, site.chain, site.relation, shape.sql, detail].join('\0');
    const known = this.#all.get(key) ?? { worst: repeat, total: 0, tests: new Set<Test>() };
    this.#all.set(key, known);
    if (repeat.count > known.worst.count) known.worst = repeat;
    known.total += repeat.count;
    if (test) known.tests.add(test);
  }

  list(): Recurrence<T>[] {
    return [...this.#all.values()];
  }
}
