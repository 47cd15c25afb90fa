import ts from 'typescript';
import { noteRecursion } from '../orm/loads';
import { checkOf } from './conditions';
import type { Cause, Loop } from './events';
import { evaluate } from './expressions';
import { anyGuard, branch, escape, join } from './flow';
import { annotated } from './resolve';
import { Scope } from './scope';
import { walkReturn, walkStatements } from './statements';
import type { Closure, Held } from './values';
import { bind } from './variables';
import { newRun, type Frame, type Walk } from './walk';

const ONLY_REPOSITORY =
  /^\s*(?:\{\s*return\s+)?[\p{ID_Continue}.#]*Repository\([\p{ID_Continue}, ]*\)[;\s}]*$/u;

/** What one parameter is worked out from. */
interface Given {
  position: number;
  causes: Cause[];
  loop?: Loop;
}

export function closureOf(node: ts.FunctionLikeDeclaration, walk: Walk, self?: Held): Closure {
  const { name, self: outerSelf } = walk.frame;
  const closure: Closure = {
    kind: 'function',
    node,
    scope: walk.scope,
    self: ts.isArrowFunction(node) ? outerSelf : self,
    name,
    walked: false,
  };
  if (!walk.isFollowing) walk.functions.push(closure);
  return closure;
}

/** Walks a function for its own sake, knowing nothing of its callers. */
export function walkAlone(closure: Closure, walk: Walk): void {
  closure.walked = true;
  enter(closure, [], [], 'alone', walk);
}

/** Walks a callback that runs as a part of the code around it. */
export function runCallback(closure: Closure, args: Held[], walk: Walk, given?: Given): Held {
  if (isRunning(closure, walk))
    return given?.loop && void noteRecursion(given.causes, given.loop.site.span, walk);
  // A function that is passed by name may have other callers.
  const isNamed = closure.scope !== walk.scope || walk.frame.name !== closure.name || !isInline(closure.node);
  if (isNamed) return follow(closure, args, given ? [given] : [], walk);
  closure.walked = true;
  return enter(closure, args, given ? [given] : [], 'inline', walk);
}

function isInline(node: ts.Node): boolean {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

/** Walks a callback that unknown code runs while the caller waits, so that the loops around it still hold. */
export function runAwaitedCallback(closure: Closure, walk: Walk): void {
  if (isRunning(closure, walk)) return;
  closure.walked = true;
  branch(anyGuard(), walk, () => escape(enter(closure, [], [], 'inline', walk), walk));
}

/** Follows one call into a function of the file. Within that, a further call is out of sight. */
export function follow(closure: Closure, args: Held[], given: Given[], walk: Walk): Held {
  if (!walk.isFollowing || namesRepository(closure, walk))
    return enter(closure, args, given, 'followed', walk) ?? annotated(closure.node.type, walk);
  return skip(closure, args, walk);
}

/** A helper that only stands for `getRepository(…)` does not count as a call. */
function namesRepository(closure: Closure, walk: Walk): boolean {
  const { body } = closure.node;
  const text = body ? walk.tree.text.slice(body.pos, body.end) : '';
  return ONLY_REPOSITORY.test(text) && !isRunning(closure, walk);
}

/** A call that is not followed may do anything with what it is given, and with what its function names. */
export function skip(closure: Closure, args: Held[], walk: Walk): Held {
  for (const held of [closure, ...args]) escape(held, walk);
  return annotated(closure.node.type, walk);
}

export function isRunning({ node }: Closure, walk: Walk): boolean {
  for (let frame: Frame | undefined = walk.frame; frame; frame = frame.outer)
    if (frame.closure?.node === node) return true;
  return false;
}

function enter(
  closure: Closure,
  args: Held[],
  given: Given[],
  how: 'alone' | 'inline' | 'followed',
  walk: Walk,
): Held {
  const { scope, frame: outer } = walk;
  const { node, self, name } = closure;
  const frame: Frame = {
    closure,
    outer: how === 'alone' ? undefined : outer,
    self,
    name,
    returns: [],
    loopDepth: walk.loops.length,
    breaks: undefined,
    run: how === 'alone' ? newRun() : outer.run,
    followedAt: how === 'followed' ? walk.guards.length : how === 'inline' ? outer.followedAt : undefined,
  };
  walk.frame = frame;
  walk.scope = new Scope(closure.scope, node);
  const parameters = node.parameters.filter(
    (each) => !ts.isIdentifier(each.name) || each.name.text !== 'this',
  );
  if (parameters.length < node.parameters.length) frame.self ??= annotated(node.parameters[0]?.type, walk);
  parameters.forEach(({ name: pattern, type, initializer, dotDotDotToken }, position) => {
    const { causes = [], loop } = given.find((each) => each.position === position) ?? {};
    let value = dotDotDotToken ? undefined : args[position];
    if (dotDotDotToken) for (const arg of args.slice(position)) escape(arg, walk);
    const isFollowed = how === 'followed' && !dotDotDotToken;
    const isOmitted = isFollowed && position >= args.length;
    if (initializer) checkOf(value);
    // A default tells what kind of thing is passed, but not which.
    const fallback = initializer && evaluate(initializer, walk);
    if (/^(?:manager|repository|unresolved)$/.test(fallback?.kind ?? '') && !type) value ??= fallback;
    if (isOmitted && fallback?.kind === 'constant') value = fallback;
    const argument = isOmitted && !initializer ? 'omitted' : isFollowed ? 'given' : undefined;
    bind(pattern, value, annotated(type, walk), { causes, isConstant: false, itemOf: loop, argument }, walk);
  });
  if (node.body && ts.isBlock(node.body)) walkStatements(node.body.statements, walk);
  else walkReturn(node.body, walk);
  walk.frame = outer;
  walk.scope = scope;
  const [first, ...others] = frame.returns;
  return others.reduce((a, b) => join(a, b, walk), first);
}
