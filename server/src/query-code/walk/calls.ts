import ts from 'typescript';
import { unwrap } from '../../facts/extract/extraction';
import type { Span } from '../../findings/finding';
import type { Written } from '../../model/member';
import { callOther, construct } from '../calls/call';
import { calleeOf, methodOf } from '../calls/callees';
import { callOrm, callOrmFunction } from '../orm/dispatch';
import { makeRow } from '../orm/writes';
import { INSTANCE, RESULT, UNKNOWN_ENTITY } from '../outside/shape';
import { API_METHODS } from '../project/candidates';
import type { Cause, Loop } from '../summary/control';
import { evaluate, evaluateAwaited, type Waiting } from './expressions';
import { escape } from './flow';
import { isWrittenIn, runCallback } from './functions';
import { callLibrary, constructLibrary } from './library';
import { callListMethod, itemOf } from './lists';
import { memberOf, nameOf } from './members';
import { detached } from './outer';
import { annotated, resolveEntity, step } from './resolve';
import { isNothing, type Held } from './values';
import type { Walk } from './walk';

/** A call whose receiver and arguments have been walked. One that other code makes has no nodes. */
export interface Call {
  node?: ts.CallExpression | ts.NewExpression;
  span: Span;
  name: Written<string>;
  args: Held[];
  argNodes: readonly ts.Expression[];
  /** What each argument, and the receiver, is worked out from. */
  argCauses: Cause[][];
  receiverCauses: Cause[];
  /** The argument that is a loop's item, in the call of a callback. */
  itemOf?: { position: number; loop: Loop };
  waits?: Waiting;
  /** It is a statement of its own. */
  isDiscarded?: boolean;
  /** Where the walk stood before the receiver, and before the arguments. */
  mark: number;
  argsMark: number;
}

const OF_PROMISE = /^(?:then|catch|finally)$/;

export function evaluateCall(node: ts.CallExpression, waits: Waiting | undefined, walk: Walk): Held {
  const mark = walk.mark();
  const code = unwrap(node.expression);
  if (!ts.isPropertyAccessExpression(code)) {
    const callee = evaluate(code, walk);
    const name = { value: ts.isIdentifier(code) ? code.text : '', span: walk.span(code) };
    const self = callee?.kind === 'function' ? callee.self : undefined;
    return callFunction(callee, self, callOf(node, name, mark, waits, walk), walk);
  }
  const name = code.name.text;
  const receiver = evaluateAwaited(code.expression, OF_PROMISE.test(name) ? waits : undefined, walk);
  const call = callOf(node, nameOf(code.name, walk), mark, waits, walk);
  const [first] = call.args;
  if (name === 'then' && first?.kind === 'function')
    return runCallback(first, [receiver], call, walk, { position: 0, causes: walk.causesSince(mark) });
  if (name === 'catch' || name === 'finally') {
    escape(first, walk);
    return receiver;
  }
  if (name === 'bind' && call.args.length <= 1 && calleeOf(receiver, walk) !== undefined) return receiver;
  const own =
    receiver?.kind === 'self' || receiver?.kind === 'object'
      ? memberOf(receiver, call.name, false, walk)
      : undefined;
  if (own?.kind === 'function') return callFunction(own, receiver, call, walk);

  let result = receiver?.kind === 'link' ? false : callListMethod(receiver, code.expression, call, walk);
  if (result === false) result = callOrm(receiver, code, call, walk);
  return result === false ? callFunction(own ?? methodOf(receiver, name), receiver, call, walk) : result;
}

function callOf(
  node: NonNullable<Call['node']>,
  name: Written<string>,
  mark: number,
  waits: Waiting | undefined,
  walk: Walk,
): Call {
  const call: Call = {
    node,
    span: walk.span(node),
    name,
    args: [],
    argNodes: node.arguments ?? [],
    argCauses: [],
    receiverCauses: walk.causesSince(mark),
    waits,
    isDiscarded: node === walk.discarded,
    mark,
    argsMark: walk.mark(),
  };
  const { isInQuery } = walk;
  walk.isInQuery = API_METHODS.has(name.value);
  const isGathering = name.value === 'all' || name.value === 'allSettled';
  for (const argument of call.argNodes) {
    const start = walk.mark();
    const isSpread = ts.isSpreadElement(argument);
    const value = evaluateAwaited(
      isSpread ? argument.expression : argument,
      isGathering ? waits : undefined,
      walk,
    );
    if (isSpread) escape(itemOf(value, walk), walk);
    call.args.push(isSpread ? undefined : value);
    call.argCauses.push(walk.causesSince(start));
  }
  walk.isInQuery = isInQuery;
  return call;
}

export function callFunction(callee: Held, receiver: Held, call: Call, walk: Walk): Held {
  // At the top level it is left to be summarised, where it can ask about its callees.
  if (callee?.kind === 'function' && isWrittenIn(callee, call) && walk.frame.closure)
    return runCallback(callee, call.args, call, walk);
  let result = callOrmFunction(callee, call, walk);
  if (result === false) result = callLibrary(callee, call, walk);
  if (result !== false) return result;
  return orDeclared(callOther(callee, receiver, call, walk), declaredResult(callee, call, walk), walk);
}

/** Of what a callee returns, the parts that tell little give way to its declared type. */
function orDeclared(result: Held, declared: Held, walk: Walk): Held {
  if (result?.kind === 'object' && !result.node)
    for (const [name, entry] of result.entries)
      if (saysLittle(entry.value)) entry.value = orDeclared(entry.value, step(declared, name), walk);
  if (!saysLittle(result)) return result;
  escape(result, walk);
  return declared;
}

function saysLittle(held: Held): boolean {
  if (held?.kind === 'list') return saysLittle(held.item);
  if (held?.kind === 'either') return held.options.some((option) => !isNothing(option) && saysLittle(option));
  if (held?.kind === 'array') return !held.complete;
  if (held?.kind === 'row') return held.entity === UNKNOWN_ENTITY && !held.origin;
  return !held || held.kind === 'other' || isNothing(held);
}

/** `container.resolve<EntityManager>('em')` and `module.get(DataSource)` say what they give. */
function declaredResult(callee: Held, { node, name, args: [first] }: Call, walk: Walk): Held {
  if (callee?.kind === 'function') return annotated(callee.node.type, walk, callee);
  if (!/^(?:get|resolve|inject)$/.test(name.value)) return step(callee, RESULT);
  const isClass =
    first?.kind === 'unresolved' &&
    first.root.kind === 'name' &&
    /^\p{Lu}/u.test(first.root.name) &&
    first.steps.length === 0;
  return (
    annotated(node?.typeArguments?.[0], walk) ?? (isClass ? step(first, INSTANCE) : step(callee, RESULT))
  );
}

export function evaluateNew(node: ts.NewExpression, walk: Walk): Held {
  const mark = walk.mark();
  const callee = evaluate(node.expression, walk);
  const last = ts.isPropertyAccessExpression(node.expression) ? node.expression.name : node.expression;
  const name = { value: ts.isIdentifier(last) ? last.text : 'new', span: walk.span(last) };
  const call = callOf(node, name, mark, undefined, walk);
  const result = constructLibrary(callee, call, walk);
  if (result !== false) return result;
  const model = resolveEntity(callee, walk);
  if (model?.kind === 'repository' && model.isClass) return makeRow(model.entity, call.args, call, walk);
  construct(callee, call, walk);
  return callee?.kind === 'self' ? detached(callee.instance) : step(callee, INSTANCE);
}
