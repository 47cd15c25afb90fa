import type { Span } from '../../findings/finding';
import { hopsOf, type Reached } from '../../query-code/compose/reached';
import { runsOnce } from '../../query-code/project/purpose';
import type { Guard, Loop } from '../../query-code/summary/control';
import type { Query } from '../../query-code/summary/steps';
import type { Summary } from '../../query-code/summary/summary';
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

/** It is in the function itself, or in a helper of the same file. */
export function isNear(reached: Reached): boolean {
  return reached.depth <= 1 && isInSameFile(reached);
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
