import ts from 'typescript';
import { accessLazily } from '../orm/loads';
import { evaluateAssignment, evaluateDeletion } from './assignments';
import { noteUsedAsRecord } from './batches';
import { evaluateCall, evaluateNew } from './calls';
import { readClass } from './classes';
import { checkOf, compare, evaluateConditional, evaluateLogical, negate } from './conditions';
import { escape } from './flow';
import { closureOf } from './functions';
import { evaluateArray, evaluateObject, evaluateString, evaluateTemplate } from './literals';
import { evaluateElement, memberOf, nameOf } from './members';
import { annotated, resolve, resolveOwner } from './resolve';
import type { Held } from './values';
import { readVariable } from './variables';
import type { Walk } from './walk';

const { SyntaxKind } = ts;

export function evaluate(node: ts.Expression, walk: Walk): Held {
  if (ts.isIdentifier(node)) return readVariable(node, walk);
  if (ts.isPropertyAccessExpression(node)) return evaluateProperty(node, walk);
  if (ts.isCallExpression(node)) return evaluateCall(node, false, walk);
  if (ts.isStringLiteralLike(node)) return evaluateString(node, walk);
  if (ts.isObjectLiteralExpression(node)) return evaluateObject(node, walk);
  if (ts.isAwaitExpression(node)) return evaluateAwaited(node.expression, walk);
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
    return negate(checkOf(evaluate(node.operand, walk)));
  if (ts.isTypeOfExpression(node)) return void checkOf(evaluate(node.expression, walk));
  if (ts.isDeleteExpression(node)) return void evaluateDeletion(node, walk);
  if (ts.isClassExpression(node)) return readClass(node, walk);
  switch (node.kind) {
    case SyntaxKind.ThisKeyword:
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

/** An expression whose promise is waited for, by `await` or by the caller that it is returned to. */
export function evaluateAwaited(node: ts.Expression, walk: Walk): Held {
  return ts.isCallExpression(node) ? evaluateCall(node, true, walk) : evaluate(node, walk);
}

function evaluateProperty(node: ts.PropertyAccessExpression, walk: Walk): Held {
  const mark = walk.mark();
  const object = resolveOwner(evaluate(node.expression, walk), node.name.text, 'lazy', walk);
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
  if (isComparison || operator === SyntaxKind.InstanceOfKeyword) return compare(left, operator, right);
  return undefined;
}

/** The value speaks for itself where it is known. A literal is not widened, so that options stay in sight. */
function evaluateAssertion(node: ts.AssertionExpression, walk: Walk): Held {
  const value = evaluate(node.expression, walk);
  if (value && value.kind !== 'unresolved') return value;
  return annotated(node.type, walk) ?? value;
}

/** The base class's methods are the ORM's own, whatever the class overrides. */
function superOf(walk: Walk): Held {
  const self = resolve(walk.frame.self, walk);
  return self?.kind === 'repository' && !self.isClass ? { ...self, overrides: [] } : self;
}

/** Walks syntax that has no meaning here, such as JSX or `yield`. */
function evaluateParts(node: ts.Node, walk: Walk): void {
  ts.forEachChild(node, (child) => {
    if (ts.isExpression(child)) escape(evaluate(child, walk), walk);
    else if (!ts.isTypeNode(child)) evaluateParts(child, walk);
  });
}
