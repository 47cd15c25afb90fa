import { isCertain, isCondition, isFallback, isRare, type Reached } from '../../query-code/compose/reached';
import { argumentIn } from '../../query-code/summary/control';
import { isRead, type Query } from '../../query-code/summary/steps';
import type { ResolvedField } from '../../query-code/summary/summary';
import { excuseOf } from './rank';
import { isQuery, traceOf } from './repeated';
import { behaviourOf, describeRead, subjectOf, type QueryCodeRule } from './support';

export const queryInResolver: QueryCodeRule = {
  id: 'query-in-resolver',
  summary: 'A GraphQL field resolver makes a query for each parent',
  severity: 'warning',
  *check(code) {
    for (const summary of code.serving) {
      const { resolves, steps } = summary;
      if (!resolves) continue;
      const reads = steps
        .flatMap((step) => code.calls.reachedBy(step, summary))
        .filter(isQuery)
        .filter((each) => readsByParent(each, resolves))
        .filter(
          ({ step }) =>
            !step.load || !code.shows(behaviourOf(step.orm, code.graph)?.queries.signs.batchedLoads),
        );
      const read = reads.find(isUsual) ?? reads[0];
      const listing = read && code.listingOf(resolves.type);
      if (!read || !listing) continue;
      const { type, field, span } = resolves;
      const where =
        listing.depth === 0 ? `each ${type} of a list` : `the ${type} of each ${listing.of} of a list`;
      const excuse =
        (!isUsual(read) && 'It runs only under a condition, which may be rare.') ||
        (listing.depth > 1 && `Few requests may ask for it so far below a list.`) ||
        excuseOf(read);
      yield {
        span: read.head.span,
        subject: subjectOf(read.head, `${type}.${field}`),
        severity: excuse ? 'info' : 'warning',
        message: `The field ${field} is resolved for ${where}, and each time ${describeRead(read.step, read.entity, code)}, so the number of queries grows with the list. Load it through a DataLoader, which gathers the parents of a request into one query.${excuse ? ` ${excuse}` : ''}`,
        related: [{ span, message: `The resolver of ${type}.${field} is here` }, ...traceOf(read).slice(1)],
        otherEnds: read.next && [read.step.span],
      };
    }
  },
};

function readsByParent(
  { step, head, causes, isFallback: isInCallee }: Reached<Query>,
  { parent }: ResolvedField,
): boolean {
  const isOnlyIfMissing = isInCallee || isFallback(head.guards) || isRare(head.guards);
  return isRead(step) && !isOnlyIfMissing && causes.some((cause) => argumentIn(cause)?.position === parent);
}

function isUsual(read: Reached): boolean {
  return isCertain(read) && !read.head.guards.some(isCondition);
}
