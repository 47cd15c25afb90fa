import { stepCause, type Cause, type Loop } from '../summary/control';
import type { Step } from '../summary/steps';
import type { Variable } from './scope';
import type { Walk } from './walk';

// Tells a search, which ends with its first match, from a loop over every item.

/**
 * Code that leaves a loop makes the last pass of what led to it. A failure, or a `return` on finding
 * nothing, only cuts short a loop that is meant to run to its end.
 */
export function leaveLoops(
  loops: Loop[],
  causes: Cause[],
  how: 'found' | 'returns' | 'fails',
  walk: Walk,
): void {
  for (const loop of loops) {
    const guards = walk.guards.slice(loop.guardDepth);
    if (guards.some(({ kind }) => kind === 'catch')) continue;
    for (const step of walk.steps.slice(loop.firstStep)) {
      const result = stepCause(step.at);
      const isCertain = guards.every((guard) => step.guards.includes(guard));
      const decides = causes.includes(result) || guards.some((guard) => guard.causes.includes(result));
      const isFailure =
        how === 'fails' || (how === 'returns' && guards.some(({ empty }) => empty.includes(step.at)));
      if (isCertain || (decides && !isFailure)) endWith(step, loop);
    }
  }
}

/** A query whose result goes into a variable that the loop tests, as in `found ??= …`, runs until it finds something. */
export function noteOutcome(name: string, { loopDepth }: Variable, causes: Cause[], walk: Walk): void {
  for (const loop of walk.loops.slice(loopDepth)) {
    const conditions = [
      walk.loopConditions.get(loop),
      ...walk.guards.slice(loop.guardDepth).map(({ text }) => text),
    ];
    if (!conditions.some((text) => text?.split(/[^\p{ID_Continue}$]/u).includes(name))) continue;
    for (const step of walk.steps.slice(loop.firstStep))
      if (causes.includes(stepCause(step.at))) endWith(step, loop);
  }
}

function endWith(step: Step, loop: Loop): void {
  if (!step.lastIn?.includes(loop)) (step.lastIn ??= []).push(loop);
}
