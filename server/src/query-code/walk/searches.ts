import type { Cause, Loop } from './events';
import type { Variable } from './scope';
import type { Walk } from './walk';

// Tells a search, which ends with its first match, from a loop over every item.

/**
 * Code that leaves a loop makes the last pass of what led to it. A `throw`, or a `return` on finding
 * nothing, only cuts short a loop that is meant to run to its end.
 */
export function leaveLoops(
  loops: Loop[],
  causes: Cause[],
  how: 'found' | 'returns' | 'throws',
  walk: Walk,
): void {
  for (const loop of loops) {
    const guards = walk.guards.slice(loop.guardDepth);
    if (guards.some(({ nature }) => nature === 'catch')) continue;
    for (const pass of loop.passes) {
      const { read } = pass;
      const isCertain = guards.every((guard) => pass.guards.includes(guard));
      const decides = read && (causes.includes(read) || guards.some((guard) => guard.causes.includes(read)));
      const isFailure =
        how === 'throws' || (how === 'returns' && read && guards.some(({ empty }) => empty.includes(read)));
      if (isCertain || (decides && !isFailure)) pass.isLast = true;
    }
  }
}

/** A query whose result goes into a variable that the loop tests, as in `found ??= …`, runs until it finds something. */
export function noteOutcome(name: string, { loopDepth }: Variable, causes: Cause[], walk: Walk): void {
  for (const loop of walk.loops.slice(loopDepth)) {
    const conditions = [loop.condition, ...walk.guards.slice(loop.guardDepth).map(({ text }) => text)];
    if (!conditions.some((text) => text?.split(/[^\p{ID_Continue}$]/u).includes(name))) continue;
    for (const pass of loop.passes) if (pass.read && causes.includes(pass.read)) pass.isLast = true;
  }
}
