import ts from 'typescript';
import { CONSTRUCTOR } from '../outside/shape';
import type { ArgumentUse, Contract, Parameter } from '../summary/contract';
import { argumentCause, CAPTURED, stepCause, THIS, type Cause } from '../summary/control';
import { termAt, type Call as CallStep, type Given } from '../summary/steps';
import { fileOf, type FunctionId } from '../summary/summary';
import { NOTHING } from '../summary/terms';
import { decide, type Test, type Verdict } from '../summary/tests';
import { noteUsedAsList } from '../walk/batches';
import type { Call } from '../walk/calls';
import { capturedBy, escape } from '../walk/flow';
import { importOf } from '../walk/resolve';
import type { Held } from '../walk/values';
import type { Walk } from '../walk/walk';
import { argumentOf, noteUse } from './arguments';
import { noteCallOfArgument, runCallbacks } from './callbacks';
import { calleeOf, mayBeOverridden, methodOf } from './callees';
import { holdsRows, replayUses } from './replay-uses';
import { resultOf } from './result';
import { termOf } from './term-of';

/** A call of a function whose contract is at hand. */
export interface Application {
  callee: FunctionId;
  contract: Contract;
  call: Call;
  step: CallStep;
  /** The argument at a position, which is undefined itself where it was left out. */
  argumentAt: (position: number) => Held;
  decide: (test: Test) => Verdict;
}

type Receiver = NonNullable<ArgumentUse['to']>['callee'];

/** Tests look no deeper into an argument. */
const TESTED = { depth: 2 };

/** Notes a call, and does with the arguments what the callee's contract says. Gives its result, if that tells. */
export function callOther(callee: Held, receiver: Held, call: Call, walk: Walk): Held {
  const { args, argNodes, name } = call;
  const isGivenRows = holdsRows(receiver) || args.some((arg) => arg?.kind === 'function' || holdsRows(arg));
  const id = calleeOf(callee, walk, isGivenRows);
  const mayQuery = id !== undefined && (callee?.kind === 'function' || walk.outside.mayQuery(fileOf(id)));
  if (id === undefined || !(mayQuery || isGivenRows)) return void callUnknown(callee, receiver, call, walk);
  const hasSpread = argNodes.some(ts.isSpreadElement);
  const method = callee?.kind === 'function' ? methodOf(receiver, name.value) : callee;
  const isKnown = !hasSpread && !mayBeOverridden(method, walk);
  const contract = isKnown && (isGivenRows || isWorthAWalk(id, call, walk)) ? walk.contractOf(id) : undefined;
  const given = givenTo(callee, receiver, call, walk);
  const causes = [...new Set(given.flatMap((each) => each.causes))];
  const isAwaited = call.waits === 'awaited';
  const step = walk.add<CallStep>(name.span, causes, {
    kind: 'call',
    name: name.value,
    callee: id,
    isAwaited,
    isDiscarded: call.isDiscarded,
    given,
    hasSpread,
    queries: [],
  });
  walk.restOn([...causes, stepCause(step.at)]);
  if (callee?.kind === 'function') escape(callee, walk);

  const argumentAt = (position: number): Held =>
    position === THIS ? receiver : position < args.length ? args[position] : NOTHING;
  const application: Application | undefined = contract && {
    callee: id,
    contract,
    call,
    step,
    argumentAt,
    decide: (test) => decide(test, (position) => termAt(step, position)),
  };
  const result = application && resultOf(application, walk);
  for (let position = THIS; position < args.length; position++)
    pass(argumentAt(position), position, isKnown ? id : undefined, step, application, walk);
  contract?.parameters.forEach((parameter, position) => noteLists(parameter, position, call, walk));
  runCallbacks(call, step, contract, walk);
  return result;
}

/** A constructor is followed only for the sake of the rows that it may be given. */
export function construct(ofClass: Held, call: Call, walk: Walk): void {
  if (call.args.some(holdsRows)) callOther(methodOf(ofClass, CONSTRUCTOR), undefined, call, walk);
  else if (call.args.some(mayBeRow)) callUnknown(methodOf(ofClass, CONSTRUCTOR), undefined, call, walk);
  else for (const arg of call.args) escape(arg, walk);
}

/** Of a function that is not waited for, only one among queries is likely to give rows, options or a builder. */
function isWorthAWalk(callee: FunctionId, { args, isDiscarded, waits }: Call, walk: Walk): boolean {
  if (walk.loops.length > 0) return true;
  if (isDiscarded && !args.some(isMadeHere)) return false;
  return waits !== undefined || walk.outside.hasQueries(fileOf(callee));
}

function isMadeHere(held: Held): boolean {
  if (held?.kind === 'row') return held.made !== undefined;
  return held?.kind === 'object' || held?.kind === 'array' || held?.kind === 'either';
}

/** Code that is out of sight may do anything with what it is given. */
function callUnknown(callee: Held, receiver: Held, call: Call, walk: Walk): void {
  const { name, args, argNodes } = call;
  noteCallOfArgument(callee, call, walk);
  // A function that comes within an argument may change whatever it names.
  if (!receiver && argumentOf(callee)?.path.length) noteUse(callee, 'escaped', walk);
  if (receiver?.kind === 'unresolved') noteUse(receiver, 'called', walk, name);
  else escape(receiver, walk);
  // A helper that was not worth looking up may be, once a caller has rows for it.
  const helper =
    args.some(mayBeRow) && !argNodes.some(ts.isSpreadElement) ? helperOf(callee, walk) : undefined;
  const isAwaited = isWaitedFor(callee, receiver, call, walk);
  const own = {
    kind: 'call',
    name: name.value,
    isAwaited,
    given: [],
    hasSpread: false,
    queries: [],
  } satisfies Partial<CallStep>;
  const step =
    isAwaited || helper ? walk.add<CallStep>(name.span, walk.causesSince(call.mark), own) : undefined;
  if (step && isAwaited) walk.restOn([stepCause(step.at)]);
  runCallbacks(call, step, undefined, walk);
  args.forEach((arg, position) =>
    step ? pass(arg, position, helper, step, undefined, walk) : escape(arg, walk),
  );
}

function mayBeRow(held: Held): boolean {
  return argumentOf(held) !== undefined && (held?.kind !== 'unresolved' || held.root.kind !== 'plain');
}

function helperOf(callee: Held, walk: Walk): Receiver | undefined {
  if (callee?.kind !== 'unresolved' || importOf(callee, walk)?.module === '') return undefined;
  const { root, steps } = callee;
  return root.kind === 'name' || root.kind === 'class' ? { kind: 'declared', root, steps } : undefined;
}

/** What is merely returned is known to be a promise only by the function's signature. */
function isWaitedFor(callee: Held, receiver: Held, { waits }: Call, walk: Walk): boolean {
  if (waits !== 'returned') return waits === 'awaited';
  const { modifiers, type } = walk.frame.closure?.node ?? {};
  const isAsync =
    modifiers?.some(({ kind }) => kind === ts.SyntaxKind.AsyncKeyword) ??
    type?.getText(walk.tree).startsWith('Promise');
  return (
    isAsync === true && (argumentOf(receiver)?.position === THIS || importOf(callee, walk)?.name === 'fetch')
  );
}

function givenTo(
  callee: Held,
  receiver: Held,
  { args, argCauses, receiverCauses }: Call,
  walk: Walk,
): Given[] {
  const given = [...args].map((arg, position): Given => {
    const entries = arg?.kind === 'object' && arg.complete ? [...arg.entries] : [];
    const isNamed = entries.length > 0 && entries.every(([, { causes }]) => causes);
    return {
      position,
      value: termOf(arg, walk, TESTED),
      causes: argCauses[position] ?? [],
      causesByName: isNamed ? new Map(entries.map(([name, { causes = [] }]) => [name, causes])) : undefined,
    };
  });
  const isOwnThis = callee?.kind === 'function' && callee.owner === walk && walk.tracksThis;
  const ofThis = isOwnThis ? [argumentCause(THIS)] : receiverCauses;
  if (ofThis.length > 0)
    given.push({ position: THIS, value: termOf(receiver, walk, TESTED), causes: ofThis });
  const captured = callee?.kind === 'function' ? [...capturedBy(callee, walk)] : [];
  if (captured.length > 0) {
    const causesByName = new Map<string, Cause[]>(captured.map(([name, { causes }]) => [name, causes]));
    given.push({
      position: CAPTURED,
      value: undefined,
      causes: [...causesByName.values()].flat(),
      causesByName,
    });
  }
  return given;
}

/** Hands one argument over. What the function was given itself is followed only when its own caller has rows. */
function pass(
  held: Held,
  position: number,
  callee: Receiver | undefined,
  step: CallStep,
  application: Application | undefined,
  walk: Walk,
): void {
  const { contract } = application ?? {};
  const parameter = contract?.parameters[position];
  if (argumentOf(held) && callee !== undefined) {
    const to = { callee, position, mayChange: position !== THIS && (parameter?.isChanged ?? true) };
    noteUse(held, 'passed', walk, { to, at: step.at });
    const row = held?.kind === 'unresolved' ? held.found : held;
    if (row?.kind === 'row') row.stored = row.escaped = true;
    else if (row?.kind === 'builder') escape(row, walk);
  } else if (application) {
    replayUses(held, position, application, walk);
  } else if (held?.kind !== 'function') escape(held, walk);
}

/** A loop's item that the callee takes for a list is a batch. */
function noteLists({ lists }: Parameter, position: number, { argNodes, itemOf }: Call, walk: Walk): void {
  const node = argNodes[position];
  if (lists.includes('') && itemOf?.position === position) itemOf.loop.hasListItems = true;
  for (const name of node ? lists : []) {
    const part = node && (name === '' ? node : propertyOf(node, name));
    if (part) noteUsedAsList(part, walk, true);
  }
}

function propertyOf(node: ts.Expression, name: string): ts.Expression | undefined {
  const properties = ts.isObjectLiteralExpression(node) ? node.properties : [];
  const found = properties.find((each) => each.name && 'text' in each.name && each.name.text === name);
  if (found && ts.isShorthandPropertyAssignment(found)) return found.name;
  return found && ts.isPropertyAssignment(found) ? found.initializer : undefined;
}
