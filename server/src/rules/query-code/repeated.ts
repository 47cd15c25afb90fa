import type { Span } from '../../findings/finding';
import { hopsOf, isCertain, isCondition, isRare, type Reached } from '../../query-code/compose/reached';
import { runsOnce } from '../../query-code/project/purpose';
import type { QueryCode } from '../../query-code/query-code';
import { stepCause, type Guard, type Loop } from '../../query-code/summary/control';
import { isRead, type Query } from '../../query-code/summary/steps';
import { fileOf, stepsIn, type Summary } from '../../query-code/summary/summary';
import type { Problem } from '../rule';

// What the rules on repeated queries share.

/** A query that runs once for each item of a loop. */
export interface Repeat {
  reached: Reached<Query>;
  /** The loop is in the function that the query is seen from. */
  loop: Loop;
}

type Related = NonNullable<Problem['related']>;

/** A longer trace shows its two ends. */
const MAX_TRACE = 12;

export function isQuery(reached: Reached): reached is Reached<Query> {
  return reached.step.kind === 'query' && !runsOnce(reached.in.name);
}

export function isInSameFile(reached: Reached): boolean {
  const { file } = reached.head.span;
  return reached.step.span.file === file && [...hopsOf(reached)].every(({ head }) => head.span.file === file);
}

/** The guards between the start of a loop's pass and a step in it. */
export function guardsWithin({ guardDepth }: Loop, { head }: Reached): Guard[] {
  return head.guards.slice(guardDepth);
}

/** The calls that lead to a query, and then the query. */
export function traceOf(reached: Reached<Query>): Related {
  const places = Array.from(hopsOf(reached), ({ head, next }) => ({
    span: head.span,
    message: next ? `${next.from.name || 'The next function'} is called here` : 'The query runs here',
  }));
  return places.length > MAX_TRACE
    ? [...places.slice(0, MAX_TRACE / 2), ...places.slice(-MAX_TRACE / 2)]
    : places;
}

export function relatedToLoop({ span, source }: Loop, { steps }: Summary): Related {
  const loop = { span, message: 'The loop is here' };
  const step = steps[source ?? -1];
  return step
    ? [loop, { span: step.kind === 'query' ? step.call : step.span, message: 'The items are loaded here' }]
    : [loop];
}

/** Why it gains little to take a query out of its loop, in a sentence. Absent where it is worth the change. */
export function excuseFor({ reached, loop }: Repeat, { calls, purposeOf }: QueryCode): string | undefined {
  const { from, step, entity } = reached;
  if (from.isCommand || purposeOf(fileOf(from.id)) === 'command')
    return 'This is a command or a one-off job, so it may not matter.';
  const others = stepsIn(from, loop)
    .flatMap((each) => calls.reachedBy(each, from))
    .filter((other) => other.step !== step && !isRare(guardsWithin(loop, other)));
  const reads = (other: Reached): boolean => other.step.kind === 'query' && isRead(other.step);
  const opposite = others.filter((other) => other.step.kind === 'query' && reads(other) !== isRead(step));
  if (entity !== undefined && opposite.some((other) => other.entity === entity))
    return 'The loop both reads and writes these rows, so an item may have to see what the one before it wrote.';
  if (step.locks) return 'It locks its rows, so the order of the queries may matter.';
  const work = others.find((other) => (!isRead(step) || !reads(other)) && runsWith(other, reached, loop));
  if (!work) return undefined;
  const what =
    work.step.kind === 'call'
      ? `waits for ${work.step.name}()`
      : reads(work)
        ? 'makes a query'
        : 'makes a write';
  return `The loop ${what} for each item anyway, so this would gain little.`;
}

/** Whether other work is done for as good as every item that the query runs for. */
function runsWith(other: Reached, query: Reached, loop: Loop): boolean {
  const result = stepCause(query.head.at);
  const isShared = (guard: Guard): boolean =>
    query.head.guards.includes(guard) || guard.causes.includes(result);
  return (
    isCertain(other) && guardsWithin(loop, other).every((guard) => !isCondition(guard) || isShared(guard))
  );
}

/** Of several problems at one query, the gravest stands for all, and is silenced only if each of their loops is. */
export function merged(problems: Iterable<Problem>): Problem[] {
  const bySpan = new Map<Span, Problem>();
  for (const problem of problems) {
    const earlier = bySpan.get(problem.span);
    const kept = !earlier || (earlier.severity === 'info' && problem.severity !== 'info') ? problem : earlier;
    const ends = earlier &&
      earlier.otherEnds &&
      problem.otherEnds && [...earlier.otherEnds, ...problem.otherEnds];
    bySpan.set(problem.span, earlier ? { ...kept, otherEnds: ends } : problem);
  }
  return [...bySpan.values()];
}
