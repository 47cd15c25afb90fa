import ts from 'typescript';
import { accessLazily } from '../orm/loads';
import { BASE } from '../outside/shape';
import { argumentCause, THIS } from '../summary/control';
import { evaluateAssignment, evaluateDeletion } from './assignments';
import { noteUsedAsRecord } from './batches';
import { evaluateCall, evaluateNew } from './calls';
import { readClass } from './classes';
import { checkOf, compare, evaluateConditional, evaluateLogical, negate } from './conditions';
import { escape } from './flow';
import { closureOf } from './functions';
import { evaluateArray, evaluateObject, evaluateString, evaluateTemplate } from './literals';
import { evaluateElement, memberOf, nameOf } from './members';
import { annotated, asDeclared, resolve, resolveOwner, step } from './resolve';
import type { Held } from './values';
import { causesOfPart, readVariable } from './variables';
import type { Walk } from './walk';

const { SyntaxKind } = ts;

export function evaluate(node: ts.Expression, walk: Walk): Held {
  if (ts.isIdentifier(node)) return readVariable(node, walk);
  if (ts.isPropertyAccessExpression(node)) return evaluateProperty(node, walk);
  if (ts.isCallExpression(node)) return evaluateCall(node, undefined, walk);
  if (ts.isStringLiteralLike(node)) return evaluateString(node, walk);
  if (ts.isObjectLiteralExpression(node)) return evaluateObject(node, walk);
  if (ts.isAwaitExpression(node)) return evaluateAwaited(node.expression, 'awaited', walk);
  if (ts.isBinaryExpression(node)) return evaluateBinary(node, walk);
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return closureOf(node, walk);
  if (ts.isArrayLiteralExpression(node)) return evaluateArray(node, walk);
  if (ts.isElementAccessExpression(node)) return evaluateElement(node, walk);
  if (ts.isConditionalExpression(node)) return evaluateConditional(node, walk);
  if (ts.isNewExpression(node)) return evaluateNew(node, walk);
  if (ts.isTemplateExpression(node)) return evaluateTemplate(node, walk);
  if (ts.isNumericLiteral(node)) return { kind: 'constant', value: Number(node.text) };
  if (ts.isAssertionExpression(node)) return evaluateAssertion(node, walk);
  if (ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node) || ts.isSatisfiesExpression(node))
    return evaluate(node.expression, walk);
  if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken)
    return negate(checkOf(evaluate(node.operand, walk), walk));
  if (ts.isTypeOfExpression(node)) return void checkOf(evaluate(node.expression, walk), walk);
  if (ts.isDeleteExpression(node)) return void evaluateDeletion(node, walk);
  if (ts.isClassExpression(node)) return readClass(node, walk);
  switch (node.kind) {
    case SyntaxKind.ThisKeyword:
      if (walk.tracksThis) walk.restOn([argumentCause(THIS)]);
      return walk.frame.self;
    case SyntaxKind.SuperKeyword:
      return superOf(walk);
    case SyntaxKind.TrueKeyword:
    case SyntaxKind.FalseKeyword:
      return { kind: 'constant', value: node.kind === SyntaxKind.TrueKeyword };
    case SyntaxKind.NullKeyword:
      return { kind: 'constant', value: null };
    default:
      return void evaluateParts(node, walk);
  }
}

/** How a promise is waited for: by `await`, or by the caller that it is returned to. */
export type Waiting = 'awaited' | 'returned';

export function evaluateAwaited(node: ts.Expression, waits: Waiting | undefined, walk: Walk): Held {
  if (waits && ts.isCallExpression(node)) return evaluateCall(node, waits, walk);
  return waits && ts.isArrayLiteralExpression(node) && waits === 'awaited'
    ? evaluateArray(node, walk, waits)
    : evaluate(node, walk);
}

function evaluateProperty(node: ts.PropertyAccessExpression, walk: Walk): Held {
  const mark = walk.mark();
  const whole = evaluate(node.expression, walk);
  const causes =
    whole?.kind === 'unresolved' && ts.isIdentifier(node.expression) && causesOfPart(whole, node.name.text);
  // Unless the argument has been changed since.
  if (causes && walk.mark() === mark + 1) {
    walk.forgetSince(mark);
    walk.restOn(causes);
  }
  const object = resolveOwner(whole, node.name.text, 'lazy', walk);
  if (walk.loops.length > 0) noteUsedAsRecord(node, walk);
  const member = memberOf(object, nameOf(node.name, walk), node.questionDotToken !== undefined, walk);
  return member?.kind === 'link' && member.member.lazy
    ? accessLazily(member, walk.causesSince(mark), walk)
    : member;
}

function evaluateBinary(node: ts.BinaryExpression, walk: Walk): Held {
  const operator = node.operatorToken.kind;
  if (operator >= SyntaxKind.FirstAssignment && operator <= SyntaxKind.LastAssignment)
    return evaluateAssignment(node, walk);
  if (
    operator === SyntaxKind.AmpersandAmpersandToken ||
    operator === SyntaxKind.BarBarToken ||
    operator === SyntaxKind.QuestionQuestionToken
  )
    return evaluateLogical(node, walk);
  const [left, right] = [evaluate(node.left, walk), evaluate(node.right, walk)];
  if (operator === SyntaxKind.CommaToken) return right;
  if (operator === SyntaxKind.InKeyword) escape(right, walk);
  const isComparison =
    operator >= SyntaxKind.LessThanToken && operator <= SyntaxKind.ExclamationEqualsEqualsToken;
  if (isComparison || operator === SyntaxKind.InstanceOfKeyword) return compare(left, operator, right, walk);
  return undefined;
}

/** The value speaks for itself where it is known. A literal is not widened, so that options stay in sight. */
function evaluateAssertion(node: ts.AssertionExpression, walk: Walk): Held {
  const value = evaluate(node.expression, walk);
  return ts.isConstTypeReference(node.type) ? value : asDeclared(value, annotated(node.type, walk));
}

/** The base class's methods are the ORM's own, whatever the class overrides. */
function superOf(walk: Walk): Held {
  const self = resolve(walk.frame.self, walk);
  if (self?.kind === 'repository')
    return self.isClass ? self : { ...self, overrides: [], extension: undefined };
  return self?.kind === 'row' ? self : step(walk.frame.self, BASE);
}

/** Walks syntax that has no meaning here, such as JSX or `yield`. */
function evaluateParts(node: ts.Node, walk: Walk): void {
  ts.forEachChild(node, (child) => {
    if (ts.isExpression(child)) escape(evaluate(child, walk), walk);
    else if (!ts.isTypeNode(child)) evaluateParts(child, walk);
  });
}
