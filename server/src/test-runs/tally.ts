import { cached } from '../source/cached';
import type { ShapeRecord } from './log-format';
import type { Query, Site, Test } from './query';
import type { QueryGroup } from './summary';

/** Adds up the queries of a run by test, and by shape and chain. */
export class Tally {
  queries = 0;
  readonly tests: Test[] = [];
  readonly #groups = new Map<string, QueryGroup>();
  /** Spares building a key for each query. */
  readonly #bySite = new WeakMap<Site, Map<ShapeRecord, QueryGroup>>();

  addTest(names: Pick<Test, 'name' | 'title' | 'file'>): Test {
    const test = { ...names, index: this.tests.length, queries: 0, milliseconds: 0 };
    this.tests.push(test);
    return test;
  }

  add({ site, shape, test, milliseconds, rows }: Query): void {
    this.queries++;
    const group = this.#bySite.get(site)?.get(shape) ?? this.#groupFor(site, shape);
    group.count++;
    group.milliseconds += milliseconds;
    group.rows += rows;
    // Whether a test has to open a connection is chance, so housekeeping would make its count unsteady.
    if (!test || shape.kind === 'other') return;
    test.queries++;
    test.milliseconds += milliseconds;
    group.byTest.set(test.index, (group.byTest.get(test.index) ?? 0) + 1);
  }

  groups(): QueryGroup[] {
    return [...this.#groups.values()];
  }

  #groupFor(site: Site, shape: ShapeRecord): QueryGroup {
    const { chain, relation, frames } = site;
    const group = cached(this.#groups, [chain, relation, shape.sql].join('\0'), () => ({
      sql: shape.sql,
      relation,
      frames,
      count: 0,
      milliseconds: 0,
      rows: 0,
      byTest: new Map<number, number>(),
    }));
    this.#bySite.set(site, (this.#bySite.get(site) ?? new Map<ShapeRecord, QueryGroup>()).set(shape, group));
    return group;
  }
}
