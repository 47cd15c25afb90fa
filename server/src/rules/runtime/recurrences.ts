import type { Measurement, RelatedPlace, Severity } from '../../findings/finding';
import { groupBy } from '../../findings/group-by';
import type { Recurrence, Repeat } from '../../test-runs/evidence';
import { subjectOf, type Site } from '../../test-runs/query';
import { formatMilliseconds } from '../../test-runs/summary';
import type { RunContext } from './runtime-rule';

const SEVERITIES: Severity[] = ['error', 'warning', 'info'];
const SHOWN_CALLERS = 4;
const IN_SCOPE = { request: ' in one request', test: ' in one test', process: '', setup: '' };

/** One entry for each line and subject, told by its gravest case. */
export function mergeByLine<T extends Repeat>(
  all: Recurrence<T>[],
  severityOf: (repeat: T) => Severity,
  detailOf: (repeat: T) => string = () => '',
): Recurrence<T>[] {
  const rank = ({ worst }: Recurrence<T>): number => SEVERITIES.indexOf(severityOf(worst));
  const gravestFirst = all.toSorted((a, b) => rank(a) - rank(b) || b.worst.count - a.worst.count);
  const groups = groupBy(gravestFirst, ({ worst }) =>
    [worst.query.site.line, subjectOf(worst.query), detailOf(worst)].join('\0'),
  );
  return [...groups.values()].map((group) =>
    group.reduce((merged, { total, tests }) => ({
      worst: merged.worst,
      total: merged.total + total,
      tests: new Set([...merged.tests, ...tests]),
    })),
  );
}

export function measurementOf({ worst: { count, query }, tests }: Recurrence<Repeat>): Measurement {
  const names = [...new Set([query.test, ...tests].flatMap((test) => test?.name ?? []))];
  return { count, sql: query.shape.sql, tests: names, relation: query.site.relation };
}

/** Such as "21 times in one test (9.5 ms; 63 times in all)". */
export function howOften({ worst: { count, scope, milliseconds }, total }: Recurrence<Repeat>): string {
  const inAll = total > count ? `; ${total} times in all` : '';
  return `${count} times${IN_SCOPE[scope]} (${formatMilliseconds(milliseconds)}${inAll})`;
}

export function callersOf({ frames }: Site, { lines }: RunContext): RelatedPlace[] {
  const distinct = frames.filter(
    (frame, at) => frames.findIndex(({ file, line }) => file === frame.file && line === frame.line) === at,
  );
  return distinct
    .slice(1, 1 + SHOWN_CALLERS)
    .map((frame) => ({ ...lines.placeOf(frame), message: 'Called from here.' }));
}
