import { plural } from '../../findings/plural';
import type { QueryGroup } from '../../test-runs/summary';

export function total(counts: number[]): number {
  return counts.reduce((sum, count) => sum + count, 0);
}

export function queryCount(count: number): string {
  return plural(count, 'query', 'queries');
}

export function lazyLoadCount(count: number): string {
  return plural(count, 'lazy load');
}

/** Such as `21 queries in 1 test`. Queries in hooks belong to no test. */
export function countInTests(groups: QueryGroup[], spell = queryCount): string {
  const tests = new Set(groups.flatMap(({ byTest }) => [...byTest.keys()]));
  return (
    spell(total(groups.map(({ count }) => count))) +
    (tests.size > 0 ? ` in ${plural(tests.size, 'test')}` : '')
  );
}
