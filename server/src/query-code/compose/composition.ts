import { cached } from '../../source/cached';
import type { Guard } from '../summary/control';
import { isRead, type Call, type Query, type Step } from '../summary/steps';
import type { FunctionId, Summary } from '../summary/summary';
import { isCertain, isCondition, own, through, type Reached } from './reached';
import { loopOfRead, sendsRead } from './repeats';

/** Of what its calls lead to, a function keeps this many of each sort, the nearest first. */
const MAX_OF_A_SORT = 4;

interface Known {
  summary: Summary;
  reached: Reached[];
  keys: Set<string>;
  counts: Map<string, number>;
  callers: { call: Call; caller: Known }[];
}

type Found = [Known, Reached];

/**
 * Summaries composed along calls: the queries that each call leads to, at any depth. It starts from the calls in
 * loops and in field resolvers. What a function reaches only grows, and is bounded, so cycles end in a fixed point.
 */
export class Composition {
  readonly #known = new Map<FunctionId, Known | undefined>();
  readonly #ofCalls = new Map<Step, Reached[]>();

  /** `summaryOf` gives nothing for a function that can lead to no query. */
  constructor(roots: Summary[], summaryOf: (id: FunctionId) => Summary | undefined) {
    const enter = (id: FunctionId): Known | undefined =>
      cached(this.#known, id, () => {
        const summary = summaryOf(id);
        // One that only waits for code that is out of sight is like such code itself.
        return summary && (summary.steps.some(leadsOn) || waitsForNothing(summary))
          ? { summary, reached: [], keys: new Set(), counts: new Map(), callers: [] }
          : undefined;
      });
    for (const { steps, resolves } of roots)
      for (const step of steps)
        if (step.kind === 'call' && step.callee && (resolves ?? step.loops.length > 0)) enter(step.callee);
    let level: Found[] = [];
    for (const known of this.#known.values()) {
      for (const step of known?.summary.steps ?? []) {
        const callee = step.kind === 'call' && step.callee !== undefined ? enter(step.callee) : undefined;
        if (known && callee && step.kind === 'call') callee.callers.push({ call: step, caller: known });
        else if (known && isEffect(step)) level.push([known, own(step, known.summary)]);
      }
    }
    while (level.length > 0) level = liftedFrom(level.filter(([known, found]) => keep(known, found)));
  }

  /** What a step in a loop or in a field resolver leads to, the nearest first. */
  reachedBy(step: Step, summary: Summary): Reached[] {
    return cached(this.#ofCalls, step, () => {
      const callee =
        step.kind === 'call' && step.callee !== undefined ? this.#known.get(step.callee) : undefined;
      if (callee && step.kind === 'call')
        return callee.reached.flatMap((each) => through(step, summary, each) ?? []);
      return isEffect(step) ? [own(step, summary)] : [];
    });
  }
}

/** The same one call further out, in the order of the calls, so that no other function has a say in what is kept. */
function liftedFrom(level: Found[]): Found[] {
  const lifted: Found[] = [];
  for (const [{ callers }, reached] of level) {
    for (const { call, caller } of callers) {
      const found = through(call, caller.summary, reached);
      if (found) lifted.push([caller, found]);
    }
  }
  return lifted.sort(([, a], [, b]) => a.head.at - b.head.at);
}

/** A query, or a call that is waited for and whose code is out of sight. */
function isEffect(step: Step): step is Query | Call {
  if (step.kind === 'call') return step.isAwaited;
  return step.kind === 'query' && (!isRead(step) || sendsRead(step));
}

/** Adds to what a function reaches. False where it has as much already, or where one of its own loops is to blame. */
function keep({ reached, keys, counts }: Known, found: Reached): boolean {
  const { step, depth, causes, isFallback } = found;
  const reads = step.kind === 'query' && isRead(step);
  if (reads && loopOfRead(found) !== undefined) return false;
  const given = reads ? causes.filter((cause) => cause.startsWith('argument')) : [];
  const sort = `${step.kind} ${reads} ${isCertain(found) && !isFallback && !found.head.guards.some(isObstacle)} ${given.length > 0}`;
  const count = counts.get(sort) ?? 0;
  if (depth > 0 && count >= MAX_OF_A_SORT) return false;
  if (keys.size === keys.add(`${sort} ${step.at} ${given.sort().join()} ${found.in.id}`).size) return false;
  counts.set(sort, count + 1);
  reached.push(found);
  return true;
}

function isObstacle(guard: Guard): boolean {
  return isCondition(guard) || guard.kind === 'catch' || guard.misses !== undefined;
}

/** What a call that is out of sight gives may be a promise. */
function waitsForNothing({ steps, contract }: Summary): boolean {
  return !steps.some(isEffect) && contract.returns.every(({ value }) => value && value.kind !== 'declared');
}

function leadsOn(step: Step): boolean {
  return step.kind === 'query' || (step.kind === 'call' && step.callee !== undefined);
}
