import type { Cause, Loop } from '../summary/control';
import { isRead, type Query, type Step } from '../summary/steps';
import { isFallback, type Reached } from './reached';

/**
 * The loop for each of whose items a step runs. `absorbed` where a loop around it goes over batches or pages, or
 * searches, so that no loop further out is to blame. Absent where no loop of its function repeats it.
 */
export function loopOf({ loops, lastIn }: Step, causes: Cause[] | 'any'): Loop | 'absorbed' | undefined {
  for (const loop of loops.toReversed()) {
    if (loop.over === 'open' || lastIn?.includes(loop)) return 'absorbed';
    if (loop.over === 'few' || (causes !== 'any' && !causes.includes(loop.id))) continue;
    return loop.over === 'items' && !loop.hasListItems ? loop : 'absorbed';
  }
  return undefined;
}

/** The same for a read. In a callee that is given the item, it is repeated even if it ignores the item. */
export function loopOfRead({ head, causes, depth }: Reached): Loop | 'absorbed' | undefined {
  return loopOf(head, causes) ?? (depth > 0 ? loopOf(head, head.causes) : undefined);
}

/** Whether a step is sure to send a query that reads: a load may be answered from memory. */
export function sendsRead(step: Step): step is Query {
  if (step.kind !== 'query' || !isRead(step)) return false;
  const { load, guards } = step;
  if (!load) return true;
  if (load.isCached) return load.presence === 'absent' && !load.isBatched;
  return !isFallback(
    guards.filter(({ misses }) => typeof misses === 'object' && misses.relation === load.relation),
  );
}
