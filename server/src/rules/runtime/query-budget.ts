import { groupBy } from '../../findings/group-by';
import { plural } from '../../findings/plural';
import { budgetOf } from '../../test-runs/budgets';
import type { Test } from '../../test-runs/query';
import type { CallSite, QueryGroup } from '../../test-runs/summary';
import type { RuntimeRule } from './runtime-rule';

const SHOWN_LINES = 3;

export const queryBudget: RuntimeRule = {
  id: 'query-budget',
  summary: 'A test ran more queries than the config allows',
  severity: 'error',
  check({ summary: { tests, groups } }, { configFor, lines }) {
    const over = tests.filter((test) => test.queries > (budgetOf(test, configFor) ?? Infinity));
    // A test that was retried, or ran in two shards, is reported once.
    return [...groupBy(over, ({ file, name }) => `${file}\0${name}`).values()].map((attempts) => {
      const test = attempts.reduce((a, b) => (b.queries > a.queries ? b : a));
      const own = groups.filter(({ byTest }) => byTest.has(test.index));
      const heaviest = heaviestLines(own, test);
      const inTestFile = own.flatMap(({ frames }) => frames.findLast(({ file }) => file === test.file) ?? []);
      const site = lines.declarationOf(test) ??
        inTestFile[0] ?? { file: test.file ?? '', line: 1, column: 1 };
      return {
        ...lines.placeOf(site),
        severity: queryBudget.severity,
        subject: test.name,
        message:
          `The test "${test.name}" ran ${queries(test.queries)}, and its budget is ${budgetOf(test, configFor)}. ` +
          'Load more with each query, or raise "maxQueries" in the config.',
        related: heaviest.flatMap(({ frame, count }) =>
          frame ? { ...lines.placeOf(frame), message: `${queries(count)} from here.` } : [],
        ),
        measurement: { count: test.queries, sql: heaviest[0]?.sql ?? '', tests: [test.name] },
      };
    });
  },
};

function heaviestLines(
  groups: QueryGroup[],
  { index }: Test,
): { frame?: CallSite; sql?: string; count: number }[] {
  const countOf = ({ byTest }: QueryGroup): number => byTest.get(index) ?? 0;
  const byLine = groupBy(
    groups.toSorted((a, b) => countOf(b) - countOf(a)),
    ({ frames: [frame] }) => `${frame?.file}:${frame?.line}`,
  );
  return [...byLine.values()]
    .map((all) => ({
      frame: all[0].frames[0],
      sql: all[0].sql,
      count: all.reduce((sum, each) => sum + countOf(each), 0),
    }))
    .sort((a, b) => b.count - a.count)
    .slice(0, SHOWN_LINES);
}

function queries(count: number): string {
  return plural(count, 'query', 'queries');
}
