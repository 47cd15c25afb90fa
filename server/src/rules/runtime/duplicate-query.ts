import type { RelatedPlace, Severity } from '../../findings/finding';
import type { Duplicate } from '../../test-runs/evidence';
import { subjectOf } from '../../test-runs/query';
import { callersOf, howOften, measurementOf, mergeByLine } from './recurrences';
import type { RunContext, RuntimeRule } from './runtime-rule';

const SHOWN_OTHERS = 4;

export const duplicateQuery: RuntimeRule = {
  id: 'duplicate-query',
  summary: 'A test run saw the same SELECT with the same values again and again, with no write between',
  severity: 'warning',
  check: ({ duplicates }, context) =>
    mergeByLine(duplicates, severityOf).flatMap((recurrence) => {
      const { worst: duplicate } = recurrence;
      const { site, shape } = duplicate.query;
      if (!site.frames[0]) return [];
      const source = site.relation ?? site.entity ?? shape.table;
      return {
        ...context.lines.placeOf(site.frames[0]),
        severity: severityOf(duplicate),
        subject: subjectOf(duplicate.query),
        message:
          `The same query${source ? ` for ${source}` : ''} runs with the same values ${howOften(recurrence)}, ` +
          'with no write between. Run it once and pass the result on.',
        related: [...callersOf(site, context), ...othersOf(duplicate, context)],
        measurement: measurementOf(recurrence),
      };
    }),
};

function severityOf({ query }: Duplicate): Severity {
  return query.site.isTestCode ? 'info' : 'warning';
}

/** For each other way to the query, the innermost line that the first way does not have. */
function othersOf({ query, others }: Duplicate, { lines }: RunContext): RelatedPlace[] {
  return others.slice(0, SHOWN_OTHERS).flatMap(({ frames }) => {
    const own = frames.find(
      (frame) => !query.site.frames.some(({ file, line }) => file === frame.file && line === frame.line),
    );
    return own ? { ...lines.placeOf(own), message: 'Run again from here.' } : [];
  });
}
