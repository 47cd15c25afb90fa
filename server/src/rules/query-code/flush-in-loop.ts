import type { Reached } from '../../query-code/compose/reached';
import { loopOf } from '../../query-code/compose/repeats';
import type { QueryCode } from '../../query-code/query-code';
import type { Loop } from '../../query-code/summary/control';
import type { Query } from '../../query-code/summary/steps';
import { stepsIn } from '../../query-code/summary/summary';
import type { Problem } from '../rule';
import { excuseFor } from './rank';
import { guardsWithin, isNear, isQuery, merged, relatedToLoop, traceOf } from './repeated';
import { behaviourOf, subjectOf, type QueryCodeRule } from './support';

export const flushInLoop: QueryCodeRule = {
  id: 'flush-in-loop',
  summary: 'Changes are written once per item',
  severity: 'warning',
  check: (code) => merged(problemsIn(code)),
};

function* problemsIn(code: QueryCode): Iterable<Problem> {
  for (const summary of code.serving) {
    for (const step of summary.steps) {
      for (const reached of step.loops.length > 0
        ? code.calls.reachedBy(step, summary).filter(isQuery)
        : []) {
        const loop = loopOfSave(reached);
        const behaviour = loop && behaviourOf(reached.step.orm, code.graph);
        if (!loop || !behaviour || isMeant(reached, loop)) continue;
        const { span, method } = reached.step;
        const { cost, advice, batches } = behaviour.queries.save;
        const excuse = excuseFor({ reached, loop }, code);
        yield {
          span,
          subject: subjectOf(reached.step, method),
          severity: batches && !excuse ? 'warning' : 'info',
          message: `${method}() runs once per item of ${loop.items}, and ${cost}. ${advice}${excuse ? ` ${excuse}` : ''}`,
          related: [...relatedToLoop(loop, summary), ...traceOf(reached).slice(0, -1)],
          otherEnds: reached.next && [step.span],
        };
      }
    }
  }
}

/** A save that is further away belongs to a function that is meant to stand alone. */
function loopOfSave(reached: Reached<Query>): Loop | undefined {
  const { step, head, causes, depth } = reached;
  if ((step.does !== 'save' && step.does !== 'flush') || step.isBatch || !isNear(reached)) return undefined;
  // A flush writes whatever has changed, so it need not name the item.
  if (depth > 0 && loopOf(step, step.does === 'flush' ? 'any' : step.causes)) return undefined;
  const loop = loopOf(head, step.does === 'flush' ? 'any' : causes);
  return loop === 'absorbed' ? undefined : loop;
}

/** Saving every so many items, or each apart so that it stands or falls alone, is a choice. */
function isMeant(reached: Reached<Query>, loop: Loop): boolean {
  const { step, from, next } = reached;
  const guards = [...guardsWithin(loop, reached), ...(next?.head.guards ?? [])];
  return (
    step.hasOwnManager === true ||
    guards.some(
      ({ kind, counts }) => counts === true || kind === 'try' || kind === 'catch' || kind === 'transaction',
    ) ||
    stepsIn(from, loop).some(
      (each) => each.kind === 'query' && each.does === 'begin' && each.at < reached.head.at,
    )
  );
}
