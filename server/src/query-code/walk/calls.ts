import ts from 'typescript';
import { unwrap } from '../../facts/extract/extraction';
import type { Span } from '../../findings/finding';
import type { Written } from '../../model/member';
import { API_METHODS } from '../candidates';
import { callOrm, callOrmFunction } from '../orm/dispatch';
import { noteRecursion } from '../orm/loads';
import { makeRow } from '../orm/writes';
import { INSTANCE, RESULT } from '../outside/shape';
import type { Cause } from './events';
import { evaluate } from './expressions';
import { escape } from './flow';
import { follow, isRunning, runAwaitedCallback, runCallback, skip } from './functions';
import { callLibrary, constructLibrary } from './library';
import { callListMethod, itemOf } from './lists';
import { memberOf, nameOf } from './members';
import { annotated, resolveEntity, step } from './resolve';
import type { Closure, Held } from './values';
import type { Walk } from './walk';

/** A call whose receiver and arguments have been walked. */
export interface Call {
  node: ts.CallExpression | ts.NewExpression;
  span: Span;
  name: Written<string>;
  args: Held[];
  /** What each argument is worked out from. */
  argCauses: Cause[][];
  /** Where the walk stood before the receiver, and before the arguments. */
  mark: number;
  argsMark: number;
}

/** A helper of fewer characters, white space apart, is cheap to follow for the sake of what it returns. */
const SHORT_FUNCTION = 1100;

export function evaluateCall(node: ts.CallExpression, isAwaited: boolean, walk: Walk): Held {
  const mark = walk.mark();
  const code = unwrap(node.expression);
  if (!ts.isPropertyAccessExpression(code)) {
    const callee = evaluate(code, walk);
    const name = { value: ts.isIdentifier(code) ? code.text : '', span: walk.span(code) };
    return callFunction(callee, callOf(node, name, mark, walk), isAwaited, walk);
  }
  const receiver = evaluate(code.expression, walk);
  const call = callOf(node, nameOf(code.name, walk), mark, walk);
  const name = call.name.value;
  const [first] = call.args;
  if (name === 'then' && first?.kind === 'function')
    return runCallback(first, [receiver], walk, { position: 0, causes: walk.causesSince(mark) });
  if (name === 'catch' || name === 'finally') return receiver;
  if (name === 'bind' && receiver?.kind === 'function' && call.args.length <= 1) return receiver;
  const own =
    receiver?.kind === 'self' || receiver?.kind === 'object'
      ? memberOf(receiver, call.name, false, walk)
      : undefined;
  if (own?.kind === 'function') return callFunction(own, call, isAwaited, walk);

  let result = receiver?.kind === 'link' ? false : callListMethod(receiver, code.expression, call, walk);
  if (result === false) result = callOrm(receiver, code, call, walk);
  if (result !== false) return result;
  if (receiver?.kind !== 'unresolved' && receiver?.kind !== 'self') escape(receiver, walk);
  return callFunction(step(receiver, name), call, isAwaited, walk);
}

function callOf(node: Call['node'], name: Written<string>, mark: number, walk: Walk): Call {
  const call: Call = {
    node,
    span: walk.span(node),
    name,
    args: [],
    argCauses: [],
    mark,
    argsMark: walk.mark(),
  };
  const { isInQuery } = walk;
  walk.isInQuery = API_METHODS.has(name.value);
  for (const argument of node.arguments ?? []) {
    const start = walk.mark();
    const isSpread = ts.isSpreadElement(argument);
    const value = evaluate(isSpread ? argument.expression : argument, walk);
    if (isSpread) escape(itemOf(value, walk), walk);
    call.args.push(isSpread ? undefined : value);
    call.argCauses.push(walk.causesSince(start));
  }
  walk.isInQuery = isInQuery;
  return call;
}

function callFunction(callee: Held, call: Call, isAwaited: boolean, walk: Walk): Held {
  const hasCallback = call.args.some((arg) => arg?.kind === 'function');
  let result = callOrmFunction(callee, call, walk);
  if (result === false && callee?.kind === 'function' && !hasCallback) return callOwn(callee, call, walk);
  if (result === false) result = callLibrary(callee, call, walk);
  if (result !== false) return result;
  // What a cache is given runs only on a miss.
  const runsCallbacks =
    isAwaited &&
    hasCallback &&
    walk.loops.length > 0 &&
    !/cache|memo/i.test(call.node.expression.getText(walk.tree));
  for (const arg of call.args) {
    if (arg?.kind === 'function' && runsCallbacks && !arg.walked) runAwaitedCallback(arg, walk);
    else escape(arg, walk);
  }
  if (callee?.kind === 'function') escape(callee, walk);
  return declaredResult(callee, call, walk);
}

function callOwn(callee: Closure, call: Call, walk: Walk): Held {
  const { node } = callee;
  const isRecursive = isRunning(callee, walk);
  if (isRecursive) noteRecursion(call.argCauses.flat(), call.span, walk);
  const isInLoop = call.argCauses.some((causes) =>
    causes.some((cause) => cause.kind === 'loop' && walk.loops.includes(cause)),
  );
  const isGivenRows = call.args.some((arg) => /^(?:row|list|link)$/.test(arg?.kind ?? ''));
  const isImmediate = node.pos >= call.node.pos && node.end <= call.node.end;
  if (isImmediate) return runCallback(callee, call.args, walk);
  const isWorthIt = walk.matters(node)
    ? isInLoop || (!isRecursive && (isGivenRows || isShort(node, walk)))
    : isGivenRows && !isRecursive && isShort(node, walk);
  // After a spread, which parameters keep their defaults cannot be told.
  if (isWorthIt && (isInLoop || !call.node.arguments?.some(ts.isSpreadElement)))
    return follow(
      callee,
      call.args,
      call.argCauses.map((causes, position) => ({ position, causes })),
      walk,
    );
  return skip(callee, call.args, walk);
}

function isShort({ pos, end }: ts.Node, { tree: { text } }: Walk): boolean {
  return end - pos < SHORT_FUNCTION || text.slice(pos, end).replace(/\s+/g, '').length < SHORT_FUNCTION;
}

/** `container.resolve<EntityManager>('em')` and `module.get(DataSource)` say what they give. */
function declaredResult(callee: Held, { node, name, args: [first] }: Call, walk: Walk): Held {
  if (!/^(?:get|resolve|inject)$/.test(name.value)) return step(callee, RESULT);
  const isClass =
    first?.kind === 'unresolved' &&
    first.root.kind === 'name' &&
    /^\p{Lu}/u.test(first.root.name) &&
    first.steps.length === 0;
  return annotated(node.typeArguments?.[0], walk) ?? (isClass ? step(first, INSTANCE) : step(callee, RESULT));
}

export function evaluateNew(node: ts.NewExpression, walk: Walk): Held {
  const mark = walk.mark();
  const callee = evaluate(node.expression, walk);
  const call = callOf(node, { value: 'new', span: walk.span(node.expression) }, mark, walk);
  const result = constructLibrary(callee, call, walk);
  if (result !== false) return result;
  const model = resolveEntity(callee, walk);
  if (model?.kind === 'repository' && model.isClass) return makeRow(model.entity, call.args, call, walk);
  for (const arg of call.args) escape(arg, walk);
  return step(callee, INSTANCE);
}
