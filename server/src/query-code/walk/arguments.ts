import ts from 'typescript';
import { unwrap } from '../../facts/extract/extraction';
import type { Constant } from '../../facts/facts';
import type { Variable } from './scope';
import type { Walk } from './walk';

const { SyntaxKind } = ts;

/** How a condition turns out, where the followed call's constant or omitted arguments decide it. */
export function truthOf(condition: ts.Expression, walk: Walk): boolean | undefined {
  const node = unwrap(condition);
  if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken)
    return not(truthOf(node.operand, walk));
  if (!ts.isBinaryExpression(node)) {
    const constant = constantOf(node, walk);
    return constant && Boolean(constant.value);
  }
  const { left, operatorToken, right } = node;
  switch (operatorToken.kind) {
    case SyntaxKind.AmpersandAmpersandToken:
      return both(truthOf(left, walk), truthOf(right, walk));
    case SyntaxKind.BarBarToken:
      return not(both(not(truthOf(left, walk)), not(truthOf(right, walk))));
    case SyntaxKind.EqualsEqualsEqualsToken:
      return areEqual(left, right, walk);
    case SyntaxKind.ExclamationEqualsEqualsToken:
      return not(areEqual(left, right, walk));
    default:
      return undefined;
  }
}

function not(truth: boolean | undefined): boolean | undefined {
  return truth === undefined ? undefined : !truth;
}

function both(a: boolean | undefined, b: boolean | undefined): boolean | undefined {
  return b === false ? false : a && b;
}

function areEqual(left: ts.Expression, right: ts.Expression, walk: Walk): boolean | undefined {
  const [a, b] = [constantOf(left, walk), constantOf(right, walk)];
  if (a && b) return a.value === b.value;
  // Two members of one enum differ, whatever their values.
  const given = parameterOf(left, walk)?.given;
  if (given?.kind !== 'unresolved' || given.root.kind !== 'name' || given.steps.length !== 1)
    return undefined;
  const isSibling =
    ts.isPropertyAccessExpression(right) &&
    /^\p{Lu}/u.test(right.name.text) &&
    right.expression.getText(walk.tree) === given.root.name;
  return isSibling ? right.name.text === given.steps[0] : undefined;
}

function constantOf(node: ts.Expression, walk: Walk): { value: Constant } | undefined {
  if (ts.isStringLiteralLike(node)) return { value: node.text };
  const { argument, value } = parameterOf(node, walk) ?? {};
  if (argument === 'omitted' || (ts.isIdentifier(node) && node.text === 'undefined'))
    return { value: undefined };
  return value?.kind === 'constant' ? value : undefined;
}

function parameterOf(node: ts.Expression, walk: Walk): Variable | undefined {
  const variable = ts.isIdentifier(node) ? walk.scope.find(node.text) : undefined;
  return variable?.argument && variable;
}
