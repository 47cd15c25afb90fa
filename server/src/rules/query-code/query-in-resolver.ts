import {
  isCertain,
  isCondition,
  isFallback,
  isRare,
  own,
  type Reached,
} from '../../query-code/compose/reached';
import type { Listing } from '../../query-code/project/graphql-types';
import type { QueryCode } from '../../query-code/query-code';
import { argumentIn, type Guard } from '../../query-code/summary/control';
import { isRead, type Query, type Step } from '../../query-code/summary/steps';
import type { ResolvedField } from '../../query-code/summary/summary';
import { CONDITIONAL, excuseOf } from './rank';
import { isQuery, traceOf } from './repeated';
import {
  batchesLoads,
  behaviourOf,
  describeRead,
  relationAt,
  subjectOf,
  wordPattern,
  type QueryCodeRule,
} from './support';

export const queryInResolver: QueryCodeRule = {
  id: 'query-in-resolver',
  summary: 'A GraphQL field resolver makes a query for each parent',
  severity: 'warning',
  *check(code) {
    for (const summary of code.serving) {
      const { resolves, steps } = summary;
      if (!resolves) continue;
      const reads = steps
        .flatMap((step): Reached[] =>
          isNeverLoaded(step, code) ? [own(step, summary)] : code.calls.reachedBy(step, summary),
        )
        .filter(isQuery)
        .filter((each) => readsByParent(each, resolves))
        .filter(({ step }) => !step.load || !batchesLoads(step, code));
      const read = reads.find((each) => isUsual(each, resolves)) ?? reads[0];
      const listing = read && code.listingOf(resolves.type);
      if (!read || !listing) continue;
      const { type, field, span } = resolves;
      const where =
        listing.depth === 0 ? `each ${type} of a list` : `the ${type} of each ${listing.of} of a list`;
      const excuse = doubtAbout(read, resolves, listing, code) ?? excuseOf(read);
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

function doubtAbout(
  read: Reached<Query>,
  field: ResolvedField,
  { depth }: Listing,
  code: QueryCode,
): string | undefined {
  if (!isUsual(read, field)) return CONDITIONAL;
  if (read.step.load?.isCached && mayLoadAnything(read.step, code))
    return 'The query of the list may have loaded it, if it takes its relations from the request.';
  if (depth > 0) return 'Few requests may ask for it so far below a list.';
  const picksById = read.from.contract.parameters.some(
    ({ name }, position) => position !== field.parent && /^id$/i.test(name),
  );
  return picksById ? 'It picks one row by an argument, which few requests do within a list.' : undefined;
}

function isUsual(read: Reached, { parent }: ResolvedField): boolean {
  const testsKey = ({ test }: Guard): boolean =>
    test?.kind === 'truthy' &&
    test.value?.kind === 'argument' &&
    test.value.position === parent &&
    /(?:[a-z]Id|_id|ID)$/.test(test.value.path.at(-1) ?? '');
  return isCertain(read) && read.head.guards.every((guard) => !isCondition(guard) || testsKey(guard));
}

/** A load that is free where the relation is loaded, of a relation that no query of the project names. */
function isNeverLoaded(step: Step, code: QueryCode): step is Query {
  if (
    step.kind !== 'query' ||
    !step.load?.isCached ||
    step.load.isBatched ||
    step.load.presence !== 'untracked'
  )
    return false;
  const { entity, relation } =
    relationAt(code.graph, { entity: step.entity ?? '', path: step.load.relation }) ?? {};
  if (!entity || !relation || relation.options.eager?.value === true) return false;
  const { loadOption } = entity.setting.behaviour.queries;
  return !code.shows(
    new RegExp(`(?:\\b${loadOption}:|AndSelect\\()[^;]{0,300}?${wordPattern(relation.path)}`),
  );
}

/** Some query of the project loads relations that are not written out. */
function mayLoadAnything({ orm }: Query, code: QueryCode): boolean {
  const option = behaviourOf(orm, code.graph)?.queries.loadOption;
  return code.shows(new RegExp(`[{,]\\s*${option}(?:\\s*[,}]|:\\s*(?:[\\w$]|\\['\\*'))`));
}
