import { isCertain, isFallback, isRare, own, through, type Reached } from '../../query-code/compose/reached';
import { loopOf, loopOfRead } from '../../query-code/compose/repeats';
import type { QueryCode } from '../../query-code/query-code';
import { stepCause, type Guard, type Loop } from '../../query-code/summary/control';
import {
  isRead,
  type Call,
  type Provenance,
  type Query,
  type RelationUse,
  type Statement,
  type Step,
} from '../../query-code/summary/steps';
import type { Summary } from '../../query-code/summary/summary';
import { primaryKeyOf } from '../../model/navigate';
import { guardsWithin, isNear, isQuery, type Repeat } from './repeated';
import { batchesLoads } from './support';

export interface RepeatedRead extends Repeat {
  /** The query that loaded the row, for the load of a relation. */
  provenance?: Provenance;
  /** The call that gives the rows to a loop in another file. */
  handedOverAt?: Step;
}

/** The reads that a step makes once per item. Of those that are far away, the surest speaks for all. */
export function repeatedReads(step: Step, summary: Summary, code: QueryCode): RepeatedRead[] {
  if (step.kind === 'relation') return step.use === 'loaded' ? loadInCallee(step, summary, code) : [];
  if (step.loops.length === 0) return [];
  const all = code.calls.reachedBy(step, summary).flatMap((reached): RepeatedRead[] => {
    const loop = isQuery(reached) && isRead(reached.step) ? loopOfRead(reached) : undefined;
    if (typeof loop !== 'object' || !isQuery(reached) || !isRepeated(reached, loop, code)) return [];
    return [{ reached, loop, provenance: reached.depth === 0 ? reached.step.load?.provenance : undefined }];
  });
  const near = all.filter(({ reached, loop }) => isNear(reached) && reached.causes.includes(loop.id));
  if (near.length > 0) return near;
  const far = all.filter(
    ({ reached, loop }) => !reached.isFallback && !isFallback(guardsWithin(loop, reached)),
  );
  const doubt = ({ reached, loop }: Repeat): number =>
    2 * Number(!isCertain(reached)) + Number(!reached.causes.includes(loop.id));
  return far.toSorted((a, b) => doubt(a) - doubt(b)).slice(0, 1);
}

function isRepeated(reached: Reached<Query>, loop: Loop, code: QueryCode): boolean {
  const { step, head, depth, from } = reached;
  // A loop over entities or repositories asks another table each time.
  if (
    isRare(guardsWithin(loop, reached)) ||
    (reached.entity === undefined && reached.entityCauses.includes(loop.id))
  )
    return false;
  // What tells one page from the next counts as no cause.
  if (depth > 0 && (reached.statement ?? step).paging?.length && !reached.causes.includes(loop.id))
    return false;
  // A recursion is taken to stay in the clause of a `switch` that it started in.
  if (depth > 0 && reached.in === from && areInOtherClauses(head.guards, step.guards)) return false;
  if (!step.load) return !isPrefetched(reached, loop, code);
  // Code that was given the item within the loop could only have loaded it item by item.
  const wasShared = depth === 0 && step.load.isCached && (step.load.sharedAt ?? Infinity) < loop.startedAt;
  return !wasShared && !(loop.concurrent && batchesLoads(step, code));
}

function areInOtherClauses(these: readonly Guard[], those: readonly Guard[]): boolean {
  return these.some(({ clause: a }) => a && those.some(({ clause: b }) => a[0] === b?.[0] && a[1] !== b[1]));
}

/** With an identity map, a look-up by key is answered from memory where the rows were fetched ahead of the loop. */
function isPrefetched(
  { step, entity: id, from }: Reached<Query>,
  loop: Loop,
  { graph, summaryOf }: QueryCode,
): boolean {
  const entity = graph.entities.get(id ?? '');
  if (!entity?.setting.behaviour.queries.identityMap) return false;
  if (
    step.conditions?.equal.join() !==
    primaryKeyOf(entity)
      .map(({ path }) => path)
      .join()
  )
    return false;
  const enter = (owner: string | undefined, name: string): string | undefined =>
    graph.entities.get(owner ?? '')?.relations.find(({ path }) => path === name)?.target.id;
  return from.steps.slice(0, loop.firstStep).some((earlier) => {
    const statements: Statement[] =
      earlier.kind === 'call'
        ? [
            ...earlier.queries.map(({ statement }) => statement),
            ...(summaryOf(earlier.callee ?? '')?.steps.filter(isFinder) ?? []),
          ]
        : [earlier].filter(isFinder);
    // Rows that came along with others are the ones in question only if the items come from those.
    const givesItems = loop.causes.includes(stepCause(earlier.at));
    return (
      earlier.loops.length === 0 &&
      statements.some(
        ({ entity: root, loads = [] }) =>
          root === id || (givesItems && loads.some((path) => path.split('.').reduce(enter, root) === id)),
      )
    );
  });
}

function isFinder(step: Step): step is Query {
  return step.kind === 'query' && step.does === 'find';
}

/** A callee loads a relation that this function's query left out. The loop may be in any function on the way. */
function loadInCallee({ trace, provenance }: RelationUse, summary: Summary, code: QueryCode): RepeatedRead[] {
  let reached: Reached<Query> | undefined;
  for (const ref of trace.toReversed()) {
    const holder = ref.in === summary.id ? summary : code.summaryOf(ref.in);
    const step = holder?.steps[ref.at];
    if (!holder) return [];
    if (step?.kind === 'query') reached = own(step, holder);
    else reached = step?.kind === 'call' && reached ? through(step, holder, reached) : undefined;
    if (!reached) return [];
    const loop = loopOf(reached.head, reached.causes);
    if (loop === 'absorbed') return [];
    if (!loop) continue;
    // The fix is the caller's, so the finding must be where the caller is checked.
    const isHere = reached.head.span.file === summary.steps[0]?.span.file;
    return isRepeated(reached, loop, code)
      ? [{ reached, loop, provenance, handedOverAt: isHere ? undefined : summary.steps[trace[0]?.at ?? -1] }]
      : [];
  }
  return [];
}

/** The load whose rows a function calls itself with, which makes a query at each level. */
export function recursiveLoad(call: Call, summary: Summary, { summaryOf }: QueryCode): Query | undefined {
  const load = summary.steps.find(
    (step): step is Query =>
      step.kind === 'query' &&
      step.load !== undefined &&
      call.causes.includes(stepCause(step.at)) &&
      mayQuery(step),
  );
  const callsBack = (): boolean =>
    summaryOf(call.callee ?? '')?.steps.some((step) => step.kind === 'call' && step.callee === summary.id) ===
    true;
  return load && call.callee !== undefined && (call.callee === summary.id || callsBack()) ? load : undefined;
}

function mayQuery({ load, guards }: Query): boolean {
  const isLoaded = load?.isCached === true && (load.isBatched || load.presence === 'maybe');
  return !isLoaded && !isFallback(guards);
}
