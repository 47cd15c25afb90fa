import ts from 'typescript';
import { parameterValue } from '../calls/arguments';
import { termOf } from '../calls/term-of';
import { argumentCause, guardOf, THIS, type Cause, type Loop } from '../summary/control';
import { withDefault } from '../summary/terms';
import { callFunction, type Call } from './calls';
import { checkOf } from './conditions';
import { evaluate } from './expressions';
import { branch, escape, join } from './flow';
import { detached } from './outer';
import { annotated } from './resolve';
import { Scope } from './scope';
import { walkReturn, walkStatements } from './statements';
import type { Closure, Held } from './values';
import { bind } from './variables';
import type { Frame, Walk } from './walk';

/** What one parameter of a callback is worked out from. */
interface Given {
  position: number;
  causes: Cause[];
  loop?: Loop;
}

export function closureOf(node: ts.FunctionLikeDeclaration, walk: Walk, self?: Held): Closure {
  const { file, functions } = walk.outside.facts;
  const { name, self: outerSelf, closure: outer } = walk.frame;
  const closure: Closure = {
    kind: 'function',
    id: functions.get(node.pos) ?? `${file}#${node.pos}`,
    node,
    scope: walk.scope,
    owner: walk,
    self: ts.isArrowFunction(node) ? outerSelf : self,
    name,
    isCommand: outer?.isCommand,
  };
  walk.functions.push(closure);
  return closure;
}

/** Walks the function that a walk is about, knowing of its arguments only that they are that. */
export function walkFunction(closure: Closure, walk: Walk): void {
  const { node, name } = closure;
  walk.scope = new Scope(closure.scope, node);
  const { parameters, thisType } = parametersOf(node);
  const self = detached(closure.self) ?? annotated(thisType, walk);
  if (self?.kind === 'self' && !self.instance && self.declared?.kind === 'unresolved') {
    const { root } = self.declared;
    self.declared.argument = { position: THIS, path: [] };
    walk.tracksThis =
      closure.resolves?.parent === THIS || (root.kind === 'class' && walk.outside.isEntity(root.id));
  }
  walk.frame = { closure, self, name, returns: [], loopDepth: 0 };
  parameters.forEach((parameter, position) => {
    const { name: pattern, type, initializer, dotDotDotToken } = parameter;
    const fallback = initializer && evaluate(initializer, walk);
    // A default tells what kind of thing is passed, but not which.
    const isTelling = !type && /^(?:manager|repository|unresolved)$/.test(fallback?.kind ?? '');
    const declared = isTelling ? fallback : annotated(type, walk);
    let value = parameterValue(parameter, position, declared, walk);
    if (initializer && value?.kind === 'unresolved' && value.argument) {
      checkOf(value, walk);
      value = { ...value, argument: withDefault(value.argument, termOf(fallback, walk)) };
    }
    const causes = [argumentCause(position)];
    bind(pattern, dotDotDotToken ? declared : value, declared, { causes, isConstant: false }, walk);
    // A constructor keeps it as a property.
    if (parameter.modifiers?.some(ts.isModifier)) escape(value, walk);
  });
  if (closure.isMemoised)
    branch({ ...guardOf('callback'), misses: 'cache' }, walk, () => walkBody(node, walk));
  else walkBody(node, walk);
}

/**
 * Runs what a call is given, as the called code would. A callback that is written in the call is walked as a
 * part of the function. Any other is called like every function, since it may have other callers.
 */
export function runCallback(callback: Held, args: Held[], call: Call, walk: Walk, given?: Given): Held {
  if (callback?.kind === 'function' && isWrittenIn(callback, call))
    return walkCallback(callback, args, given, walk);
  const written = call.argNodes[call.args.indexOf(callback)];
  const name = written && nameNodeOf(written);
  const inner: Call = {
    ...call,
    name: name ? { value: name.text, span: walk.token(name) } : call.name,
    args,
    argNodes: [],
    argCauses: Array.from(args, (_, position) => (position === given?.position ? given.causes : [])),
    itemOf: given?.loop && { position: given.position, loop: given.loop },
    waits: 'returned',
  };
  return callFunction(callback, callback?.kind === 'function' ? callback.self : undefined, inner, walk);
}

export function isWrittenIn({ node, isInlined }: Closure, { span }: Call): boolean {
  return node.end > span.start && node.end <= span.end && !isInlined;
}

/** `one` in `one`, `this.one` and `this.one.bind(this)`. */
function nameNodeOf(node: ts.Expression): ts.MemberName | undefined {
  if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression))
    return nameNodeOf(node.expression.expression);
  return ts.isPropertyAccessExpression(node) ? node.name : ts.isIdentifier(node) ? node : undefined;
}

function walkCallback(closure: Closure, args: Held[], given: Given | undefined, walk: Walk): Held {
  const { scope, frame: outer } = walk;
  const { node, self, name } = closure;
  const frame: Frame = { closure, outer, self, name, returns: [], loopDepth: walk.loops.length };
  closure.isInlined = true;
  walk.frame = frame;
  walk.scope = new Scope(closure.scope, node);
  parametersOf(node).parameters.forEach(({ name: pattern, type, initializer, dotDotDotToken }, position) => {
    const { causes = [], loop } = position === given?.position ? given : {};
    if (dotDotDotToken) for (const arg of args.slice(position)) escape(arg, walk);
    const value = dotDotDotToken ? undefined : args[position];
    if (initializer) checkOf(value, walk);
    if (initializer) evaluate(initializer, walk);
    bind(pattern, value, annotated(type, walk), { causes, isConstant: false, itemOf: loop }, walk);
  });
  walkBody(node, walk);
  walk.frame = outer;
  walk.scope = scope;
  const [first, ...others] = frame.returns.map(({ value }) => value);
  return others.reduce((a, b) => join(a, b, walk), first);
}

function walkBody({ body }: ts.FunctionLikeDeclaration, walk: Walk): void {
  if (body && ts.isBlock(body)) walkStatements(body.statements, walk);
  else walkReturn(body, walk);
}

function parametersOf({ parameters: all }: ts.FunctionLikeDeclaration): {
  parameters: readonly ts.ParameterDeclaration[];
  thisType?: ts.TypeNode;
} {
  const [first] = all;
  const hasThis = first && ts.isIdentifier(first.name) && first.name.text === 'this';
  return hasThis ? { parameters: all.slice(1), thisType: first.type } : { parameters: all };
}
