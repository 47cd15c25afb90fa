import type { Place, RelatedPlace, Severity } from '../../findings/finding';
import { labelOf } from '../../model/navigate';
import type { Loop } from '../../test-runs/evidence';
import { subjectOf, type Query, type Site } from '../../test-runs/query';
import { adviceFor } from './advice';
import { callersOf, howOften, measurementOf, mergeByLine } from './recurrences';
import type { RunContext, RuntimeRule } from './runtime-rule';

export const nPlusOne: RuntimeRule = {
  id: 'n-plus-one',
  summary: 'A test run saw one SELECT repeated for each item of a loop',
  severity: 'error',
  check: ({ loops }, context) =>
    mergeByLine(loops, severityOf).flatMap((recurrence) => {
      const { worst: loop } = recurrence;
      const place = placeOf(loop.query.site, context);
      if (!place) return [];
      const each = loop.isRecursive ? 'node of a recursion' : 'item';
      return {
        ...place,
        severity: severityOf(loop),
        subject: subjectOf(loop.query),
        message: `${whatRan(loop.query)} ${howOften(recurrence)}, one query for each ${each}. ${adviceFor(loop)}`,
        related: [...parentsOf(loop, context), ...callersOf(loop.query.site, context)],
        measurement: measurementOf(recurrence),
      };
    }),
};

/** A test may well look things up one by one, and a whole process may have served many callers. */
function severityOf({ query: { site }, scope }: Loop): Severity {
  if (site.lazy) return 'error';
  return site.isTestCode ? 'info' : scope === 'process' ? 'warning' : 'error';
}

function whatRan(query: Query): string {
  const { lazy, relation, entity } = query.site;
  if (lazy) return `${relation ?? `A reference to ${entity ?? 'an entity'}`} is loaded lazily`;
  const source = entity ?? query.shape.table;
  return source ? `${source} is queried` : 'This SELECT runs';
}

/** A library, such as a GraphQL executor, may load a relation with none of the user's code on the stack. */
function placeOf(
  { frames: [frame], relation: label }: Site,
  { lines, graph, locate }: RunContext,
): Place | undefined {
  if (frame) return lines.placeOf(frame);
  if (label === undefined) return undefined;
  const [relation, another] = [...graph().entities.values()].flatMap((entity) =>
    entity.relations.filter((each) => labelOf(entity, each) === label),
  );
  const now = relation && !another ? locate(relation.span) : undefined;
  const then = now && lines.asItWas(now);
  return then && lines.placeOf(then);
}

function parentsOf({ parents }: Loop, { lines }: RunContext): RelatedPlace[] {
  const frame = parents?.site.frames[0];
  return frame ? [{ ...lines.placeOf(frame), message: 'This query loaded the parents.' }] : [];
}
