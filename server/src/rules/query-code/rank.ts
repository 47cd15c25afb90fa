import { hopsOf, isCertain, isCondition, isRare, type Reached } from '../../query-code/compose/reached';
import type { QueryCode } from '../../query-code/query-code';
import { stepCause, type Guard, type Loop } from '../../query-code/summary/control';
import { isRead, type Call, type Query } from '../../query-code/summary/steps';
import { fileOf, stepsIn } from '../../query-code/summary/summary';
import { guardsWithin, type Repeat } from './repeated';
import { behaviourOf } from './support';

// Tells a repeated query that is worth a change from one that is not. Each excuse is a sentence of the message.

export const CONDITIONAL = 'It runs only under a condition, which may be rare.';

/** Why it gains little to take a query out of its loop. */
export function excuseFor({ reached, loop }: Repeat, code: QueryCode): string | undefined {
  const { calls, purposeOf } = code;
  const { from, step, entity } = reached;
  if (from.isCommand || purposeOf(fileOf(from.id)) === 'command')
    return 'This is a command or a one-off job, so it may not matter.';
  if (loop.isImported) return 'The list comes from another module and not from a query, so it may be fixed.';
  const others = stepsIn(from, loop)
    .flatMap((each) => calls.reachedBy(each, from))
    .filter(
      (other) => other.step !== step && !wraps(other, reached, code) && !isRare(guardsWithin(loop, other)),
    );
  const opposite = others.filter((other) => other.step.kind === 'query' && reads(other) !== isRead(step));
  if (entity !== undefined && opposite.some((other) => other.entity === entity))
    return 'The loop both reads and writes these rows, so an item may have to see what the one before it wrote.';
  const work = others.find((other) =>
    isRead(step) ? !reads(other) && goesWith(other, reached, loop) : true,
  );
  if (!work) return excuseOf(reached);
  const what =
    work.step.kind === 'call'
      ? `waits for ${work.step.name || 'a function'}()`
      : reads(work)
        ? 'makes a query'
        : 'makes a write';
  return `The loop also ${what} for each item, so the gain may be small.`;
}

/** Why a query is hard to gather for many items, or is cheap as it is. */
export function excuseOf(reached: Reached<Query>): string | undefined {
  const { locks, isCached, paging = [] } = reached.statement ?? reached.step;
  if (locks) return 'It locks its rows, so the order of the queries may matter.';
  if (isCached) return 'The ORM may answer it from its cache.';
  return paging.length > 0
    ? 'It takes a page of rows for each item, which one query cannot easily do.'
    : undefined;
}

/** A transaction, or a function that is waited for only to run the query as its callback. */
function wraps({ step, head }: Reached, read: Reached, { graph }: QueryCode): boolean {
  // With a unit of work, the end of a transaction writes whatever has changed.
  return step.kind === 'query'
    ? step.does === 'begin' && !behaviourOf(step.orm, graph)?.queries.identityMap
    : read.head.guards.some(({ runBy }) => runBy === head.at);
}

function reads({ step }: Reached): boolean {
  return step.kind === 'query' && isRead(step);
}

/** Whether a write or an outside call is done for as good as every item that the read runs for. */
function goesWith(other: Reached, read: Reached, loop: Loop): boolean {
  const { head } = other;
  const isWait = other.step.kind === 'call';
  // What a function waits for on the way to returning rows, such as their decryption, it could do for many at once.
  if (isWait && [...hopsOf(other)].some((hop) => returnsRows(hop.head))) return false;
  // A function that is called to act may do so only under some condition, but its reads still cannot be taken out of it.
  const isAction = head.kind === 'call' && (head.isDiscarded === true || (head === read.head && !isWait));
  const result = stepCause(read.head.at);
  const isShared = (guard: Guard): boolean =>
    read.head.guards.includes(guard) || guard.causes.includes(result);
  return (
    (isAction || isCertain(other)) &&
    guardsWithin(loop, other).every((guard) => !isCondition(guard) || isShared(guard))
  );
}

function returnsRows(step: Query | Call): boolean {
  return step.kind === 'call' && step.queries.some(({ isReturned }) => isReturned);
}
