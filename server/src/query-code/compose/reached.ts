import type { EntityId } from '../../model/member';
import { argumentIn, type Cause, type Guard } from '../summary/control';
import { termAt, type Call, type Query, type Statement } from '../summary/steps';
import type { Summary } from '../summary/summary';
import { decide, type Test } from '../summary/tests';

/** A query, or a wait for code that is out of sight, as seen from a function that leads to it. */
export interface Reached<Step extends Query | Call = Query | Call> {
  step: Step;
  /** The function that has the step. */
  in: Summary;
  /** The function that it is seen from, and the step there that leads to it: a call, or else the step itself. */
  from: Summary;
  head: Query | Call;
  /** The same, as seen from the callee. */
  next?: Reached<Step>;
  /** How many calls away it is. */
  depth: number;
  /** What it depends on, in terms of `from`. */
  causes: Cause[];
  /** What its entity is worked out from, where that is unknown. */
  entityCauses: Cause[];
  /** A generic callee's entity is known from the call, and so is the rest of a query that takes its options from there. */
  entity?: EntityId;
  statement?: Statement;
  /** What stands in its way within the callees: tests that arguments may yet decide, and other conditions. */
  tests: { test: Test; isUsual: boolean }[];
  isConditional: boolean;
  /** It runs only where a relation is not loaded. */
  isFallback: boolean;
}

const MAX_TESTS = 6;

export function own<Step extends Query | Call>(step: Step, summary: Summary): Reached<Step> {
  return {
    step,
    in: summary,
    from: summary,
    head: step,
    depth: 0,
    causes: step.causes,
    entityCauses: (step.kind === 'query' && step.entityCauses) || [],
    entity: step.kind === 'query' ? step.entity : undefined,
    tests: [],
    isConditional: false,
    isFallback: false,
  };
}

/** What a callee reaches, as seen from a call of it. Absent where that call rules it out, or makes it rare. */
export function through<Step extends Query | Call>(
  call: Call,
  caller: Summary,
  next: Reached<Step>,
): Reached<Step> | undefined {
  const { guards } = next.head;
  if (isRare(guards)) return undefined;
  let isConditional = next.isConditional || guards.some((guard) => !guard.test && isCondition(guard));
  const tests: Reached['tests'] = [];
  const written = guards.flatMap((guard) =>
    guard.test ? { test: guard.test, isUsual: !isCondition(guard) } : [],
  );
  for (const { test, isUsual } of [...written, ...next.tests]) {
    const verdict = decide(test, (position) => termAt(call, position));
    if (verdict === false) return undefined;
    if (typeof verdict === 'object' && tests.length < MAX_TESTS) tests.push({ test: verdict, isUsual });
    else if (verdict !== true) isConditional ||= !isUsual;
  }
  const { step } = next;
  const filled = call.queries.find(({ at }) => at.in === next.in.id && at.at === step.at);
  return {
    step,
    in: next.in,
    from: caller,
    head: call,
    next,
    depth: next.depth + 1,
    causes: [...new Set(next.causes.flatMap((cause) => causesAt(call, cause)))],
    entityCauses: [...new Set(next.entityCauses.flatMap((cause) => causesAt(call, cause)))],
    statement: filled?.statement ?? next.statement,
    entity: next.entity ?? filled?.statement.entity,
    tests,
    isConditional,
    isFallback: next.isFallback || isFallback(guards),
  };
}

function causesAt({ given, hasSpread, causes }: Call, cause: Cause): Cause[] {
  const argument = argumentIn(cause);
  if (!argument) return [];
  if (hasSpread) return causes;
  const { causes: whole = [], causesByName } =
    given.find(({ position }) => position === argument.position) ?? {};
  if (argument.property === undefined) return whole;
  return causesByName ? (causesByName.get(argument.property) ?? []) : whole;
}

/** It runs only after a failure, or where a cache has no entry. */
export function isRare(guards: readonly Guard[]): boolean {
  return guards.some(({ kind, misses }) => kind === 'catch' || misses === 'cache');
}

export function isFallback(guards: readonly Guard[]): boolean {
  return guards.some(({ misses }) => typeof misses === 'object' && !misses.isCertain);
}

/** Code after an `if` that leaves is the usual way, and so no condition. Nor is one of several ways that all query. */
export function isCondition({ kind, otherwise, isOneWayToQuery }: Guard): boolean {
  return kind === 'condition' && otherwise === undefined && !isOneWayToQuery;
}

/** Whether nothing in the callees may keep it from running. */
export function isCertain({ isConditional, tests }: Reached): boolean {
  return !isConditional && tests.every(({ isUsual }) => isUsual);
}

/** It as seen from each function on the way, from the outermost to its own. */
export function* hopsOf<Step extends Query | Call>(reached: Reached<Step>): Iterable<Reached<Step>> {
  for (let hop: Reached<Step> | undefined = reached; hop; hop = hop.next) yield hop;
}
