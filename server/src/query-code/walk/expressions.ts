import ts from 'typescript';
import { accessLazily } from '../orm/loads';
import { BASE } from '../outside/shape';
import { argumentCause, THIS } from '../summary/control';
import { evaluateAssignment, evaluateDeletion } from './assignments';
import { noteUsedAsRecord } from './batches';
import { evaluateCall, evaluateNew } from './calls';
import { readClass } from './classes';
import {
  checkOf,
  compare,
  evaluateConditional,
  evaluateLogical,
  evaluateTruth,
  isLogical,
  negate,
} from './conditions';
import { escape } from './flow';
import { closureOf } from './functions';
import { evaluateArray, evaluateObject, evaluateString, evaluateTemplate } from './literals';
import { evaluateElement, memberOf, nameOf } from './members';
import { annotated, asDeclared, resolve, resolveOwner, step } from './resolve';
import type { Held } from './values';
import { causesOfPart, readVariable } from './variables';
import type { Walk } from './walk';

const { SyntaxKind } = ts;

type Known =
  | ts.Identifier
  | ts.PropertyAccessExpression
  | ts.CallExpression
  | ts.StringLiteralLike
  | ts.ObjectLiteralExpression
  | ts.AwaitExpression
  | ts.BinaryExpression
  | ts.ArrowFunction
  | ts.FunctionExpression
  | ts.ArrayLiteralExpression
  | ts.ElementAccessExpression
  | ts.ConditionalExpression
  | ts.NewExpression
  | ts.TemplateExpression
  | ts.NumericLiteral
  | ts.AssertionExpression
  | ts.ParenthesizedExpression
  | ts.NonNullExpression
  | ts.SatisfiesExpression
  | ts.PrefixUnaryExpression
  | ts.TypeOfExpression
  | ts.DeleteExpression
  | ts.ClassExpression
  | ts.ThisExpression
  | ts.SuperExpression
  | ts.BooleanLiteral
  | ts.NullLiteral;

/** A switch reads a node's kind once, which is slow on nodes of so many shapes. */
export function evaluate(expression: ts.Expression, walk: Walk): Held {
  const node = expression as Known;
  switch (node.kind) {
    case SyntaxKind.Identifier:
      return readVariable(node, walk);
    case SyntaxKind.PropertyAccessExpression:
      return evaluateProperty(node, walk);
    case SyntaxKind.CallExpression:
      return evaluateCall(node, undefined, walk);
    case SyntaxKind.StringLiteral:
    case SyntaxKind.NoSubstitutionTemplateLiteral:
      return evaluateString(node, walk);
    case SyntaxKind.ObjectLiteralExpression:
      return evaluateObject(node, walk);
    case SyntaxKind.AwaitExpression:
      return evaluateAwaited(node.expression, 'awaited', walk);
    case SyntaxKind.BinaryExpression:
      return evaluateBinary(node, walk);
    case SyntaxKind.ArrowFunction:
    case SyntaxKind.FunctionExpression:
      return closureOf(node, walk);
    case SyntaxKind.ArrayLiteralExpression:
      return evaluateArray(node, walk);
    case SyntaxKind.ElementAccessExpression:
      return evaluateElement(node, walk);
    case SyntaxKind.ConditionalExpression:
      return evaluateConditional(node, walk);
    case SyntaxKind.NewExpression:
      return evaluateNew(node, walk);
    case SyntaxKind.TemplateExpression:
      return evaluateTemplate(node, walk);
    case SyntaxKind.NumericLiteral:
      return { kind: 'constant', value: Number(node.text) };
    case SyntaxKind.AsExpression:
    case SyntaxKind.TypeAssertionExpression:
      return evaluateAssertion(node, walk);
    case SyntaxKind.ParenthesizedExpression:
    case SyntaxKind.NonNullExpression:
    case SyntaxKind.SatisfiesExpression:
      return evaluate(node.expression, walk);
    case SyntaxKind.PrefixUnaryExpression:
      return node.operator === SyntaxKind.ExclamationToken
        ? negate(checkOf(evaluateTruth(node.operand, walk), walk))
        : void evaluateParts(node, walk);
    case SyntaxKind.TypeOfExpression:
      return void checkOf(evaluate(node.expression, walk), walk);
    case SyntaxKind.DeleteExpression:
      return void evaluateDeletion(node, walk);
    case SyntaxKind.ClassExpression:
      return readClass(node, walk);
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
      return void evaluateParts(expression, walk);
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
  if (isLogical(node)) return evaluateLogical(node, walk);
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
