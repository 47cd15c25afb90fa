import { STATE_PROPERTIES } from '../orm/api';
import { noteCalleeLoad, useRelation } from '../orm/relation-uses';
import { needsLoading, pathOf, wrappersOf } from '../orm/relations';
import { store } from '../orm/writes';
import type { ArgumentUse, Contract } from '../summary/contract';
import { THIS } from '../summary/control';
import { fileOf, type FunctionId, type StepRef } from '../summary/summary';
import { decide as decideTest, type Test, type Verdict } from '../summary/tests';
import { escape } from '../walk/flow';
import { partOf } from '../walk/peek';
import { partsOf, unresolved, type Held } from '../walk/values';
import type { Walk } from '../walk/walk';
import { argumentOf, LOOKS, noteUse, READING_METHODS } from './arguments';
import type { Application } from './call';
import { calleeOf, mayBeOverridden } from './callees';
import { termOf } from './term-of';

// Does with an argument what the callee's contract says that it does.

/** Rows are followed into this many calls, and this many functions in all. Then they count as out of sight. */
const MAX_DEPTH = 6;
const MAX_CALLEES = 60;

interface Visit {
  callee: FunctionId;
  contract: Contract;
  /** The calls that lead here. */
  trace: StepRef[];
  decide: (test: Test) => Verdict;
  /** Whether the callee is sure to run. */
  isCertain: boolean;
  budget: { callees: number };
}

export function replayUses(
  held: Held,
  position: number,
  { callee, contract, step, decide }: Application,
  walk: Walk,
): void {
  const trace = [{ in: walk.id, at: step.at }];
  replay(
    held,
    position,
    { callee, contract, trace, decide, isCertain: true, budget: { callees: MAX_CALLEES } },
    walk,
  );
}

/** Whether a value has rows in it whose query is in sight. */
export function holdsRows(held: Held): boolean {
  if (!held || held.kind === 'unresolved' || held.kind === 'constant' || held.kind === 'self') return false;
  for (const part of valuesIn(held)) if (part?.kind === 'row' && part.origin) return true;
  return false;
}

function holdsArguments(held: Held): boolean {
  return [...valuesIn(held)].some(argumentOf);
}

/** A value, and those within it. */
function valuesIn(whole: Held): Set<Held> {
  const all = new Set([whole]);
  for (const held of all) {
    if (held?.kind === 'row') for (const child of [...(held.children?.values() ?? [])].flat()) all.add(child);
    else if (held?.kind === 'link') all.add(held.row);
    else if (held?.kind === 'list') all.add(held.item);
    else if (held?.kind === 'array') for (const item of held.items) all.add(item);
    else if (held?.kind === 'object') for (const { value } of held.entries.values()) all.add(value);
  }
  return all;
}

function replay(whole: Held, position: number, visit: Visit, walk: Walk): void {
  if (!whole || /^(?:constant|self|function|manager|repository|field|other)$/.test(whole.kind)) return;
  const { parameters, tracksThis, uses } = visit.contract;
  const isTracked = position === THIS ? tracksThis : parameters[position]?.isRest === false;
  if (!isTracked || whole.kind === 'builder' || whole.kind === 'either') return escape(whole, walk);
  const own = uses.filter((use) => use.position === position);
  const isOnlySaved =
    isNear(visit, walk) &&
    own.some(({ how }) => how === 'saved') &&
    own.every(({ how }) => how === 'saved' || LOOKS.has(how));
  if (!isOnlySaved)
    for (const row of valuesIn(whole)) if (row?.kind === 'row') row.stored = row.escaped = true;
  if (whole.kind === 'link' && visit.isCertain && parameters[position]?.isRequired)
    useRelation(whole, 'passed', walk, visit.trace);
  for (const use of own) {
    const verdicts = use.when.map(visit.decide);
    if (verdicts.includes(false)) continue;
    const isCertain = visit.isCertain && !use.isConditional && verdicts.every((each) => each === true);
    const held = follow(whole, use, walk);
    if (held) act(held, use, isCertain === visit.isCertain ? visit : { ...visit, isCertain }, walk);
  }
}

/** A helper of the same file, which the function calls itself. */
function isNear({ callee, trace }: Visit, walk: Walk): boolean {
  return trace.length === 1 && fileOf(callee) === fileOf(walk.id);
}

/** The part that a use is of. Where the way there is lost, so is what may be changed along it. */
function follow(whole: Held, { path, how }: ArgumentUse, walk: Walk): Held {
  let held = whole;
  for (const name of path) {
    const next = partOf(held, name, walk);
    const isInert = held?.kind === 'other' || held?.kind === 'constant' || held?.kind === 'field';
    if (!next && !isInert && !LOOKS.has(how)) {
      const isOwnProperty = held?.kind === 'row' && !STATE_PROPERTIES.has(name);
      if (!isOwnProperty) escape(held, walk);
    }
    held = next;
  }
  return held;
}

function act(held: NonNullable<Held>, use: ArgumentUse, visit: Visit, walk: Walk): void {
  const { how, name = '', to, at } = use;
  const trace = at === undefined ? visit.trace : [...visit.trace, { in: visit.callee, at }];
  if (argumentOf(held))
    return /^(?:read|optional|demanded)$/.test(how)
      ? undefined
      : how === 'tested'
        ? noteUse(held, how, walk)
        : escape(held, walk);
  const link = held.kind === 'link' ? held : undefined;
  switch (how) {
    case 'tested':
      return void (link && useRelation(link, how, walk));
    case 'read':
    case 'optional':
    case 'demanded':
      if (link && how !== 'read' && !visit.isCertain) useRelation(link, 'tested', walk);
      if (link && visit.isCertain && needsLoading(link, name, walk))
        useRelation(link, wrappersOf(link, walk) && how === 'optional' ? 'read' : how, walk, trace);
      return;
    case 'loaded':
      return link && noteCalleeLoad(link, trace, walk);
    case 'assigned':
      return assign(held, name, walk);
    case 'saved':
      return save(held, visit, walk);
    case 'called':
      if (link && visit.isCertain && needsLoading(link, name, walk)) useRelation(link, 'read', walk, trace);
      return READING_METHODS.test(name) ? undefined : escape(held, walk);
    case 'spread':
      return held.kind === 'object' || held.kind === 'array' ? undefined : escape(held, walk);
    case 'passed':
      return to && passOn(held, to, { ...visit, trace }, walk);
    case 'escaped':
      return escape(held, walk);
  }
}

function save(held: Held, visit: Visit, walk: Walk): void {
  const call = isNear(visit, walk) ? walk.steps[visit.trace[0]?.at ?? -1] : undefined;
  for (const part of partsOf(held)) {
    if (part?.kind !== 'row') escape(part, walk);
    else if (call) store(part, call.span, walk);
  }
}

function assign(held: Held, name: string, walk: Walk): void {
  const part = held?.kind === 'object' ? undefined : partOf(held, name, walk);
  if (part?.kind === 'link') part.row.origin?.read.filled.add(pathOf(part));
  else if (held?.kind !== 'row' && held?.kind !== 'link') escape(held, walk);
}

function passOn(held: NonNullable<Held>, to: NonNullable<ArgumentUse['to']>, visit: Visit, walk: Walk): void {
  if (!holdsRows(held)) return to.mayChange || holdsArguments(held) ? escape(held, walk) : undefined;
  const isWithinReach = visit.trace.length < MAX_DEPTH && visit.budget.callees-- > 0;
  const callee = isWithinReach ? calleeIn(to, walk) : undefined;
  const contract = callee === undefined ? undefined : walk.contractOf(callee);
  if (callee === undefined || !contract) return escape(held, walk);
  // Of the further call's arguments only this one is known.
  const decide: Visit['decide'] = (test) =>
    decideTest(test, (position) => (position === to.position ? termOf(held, walk) : undefined));
  replay(held, to.position, { ...visit, callee, contract, decide }, walk);
}

function calleeIn({ callee }: NonNullable<ArgumentUse['to']>, walk: Walk): FunctionId | undefined {
  if (typeof callee === 'string') return callee;
  const held: Held = unresolved(callee.root, callee.steps);
  return mayBeOverridden(held, walk) ? undefined : calleeOf(held, walk, true);
}
