import ts from 'typescript';
import { unwrap } from '../../facts/extract/extraction';
import { termOf } from '../calls/term-of';
import { LOADED_TESTS } from '../orm/api';
import { isUnloaded } from '../orm/relations';
import type { Guard } from '../summary/control';
import type { Term } from '../summary/terms';
import { both, equal, not, openTest, truthy, type Verdict } from '../summary/tests';
import type { Variable } from './scope';
import { peek } from './peek';
import type { Walk } from './walk';

// What the text of a condition says of the code that it guards.

const { SyntaxKind } = ts;
/** A longer chain of `&&` or `||` is left undecided. */
const MAX_DEPTH = 8;

/** How a condition depends on the function's arguments. Its own variables decide nothing, since a loop may change them. */
export function verdictOf(written: ts.Expression, walk: Walk, depth = 0): Verdict {
  const node = unwrap(written);
  const inner = (part: ts.Expression): Verdict => verdictOf(part, walk, depth + 1);
  if (depth > MAX_DEPTH) return undefined;
  if (isNegation(node)) return not(inner(node.operand));
  if (!ts.isBinaryExpression(node)) return openTest(truthy(operandOf(node, walk)));
  const { left, operatorToken, right } = node;
  if (operatorToken.kind === SyntaxKind.AmpersandAmpersandToken) return both(inner(left), inner(right));
  if (operatorToken.kind === SyntaxKind.BarBarToken) return not(both(not(inner(left)), not(inner(right))));
  const operator = ts.tokenToString(operatorToken.kind) ?? '';
  if (operator === '>' && isZero(right)) return inner(left);
  if (!/^[!=]==?$/.test(operator)) return undefined;
  const verdict = equalityOf(left, right, operator.length === 2, walk);
  return operator.startsWith('!') ? not(verdict) : verdict;
}

export function equalityOf(left: ts.Expression, right: ts.Expression, isLoose: boolean, walk: Walk): Verdict {
  return openTest(equal(operandOf(left, walk), operandOf(right, walk), isLoose));
}

function operandOf(node: ts.Expression, walk: Walk): Term {
  const held = peek(node, walk);
  return held?.kind === 'constant' || held?.kind === 'unresolved' ? termOf(held, walk) : undefined;
}

/** Whether a condition that turns out so shows that a cache has no entry, or that a relation is not loaded. */
export function missIn(node: ts.Expression, truth: boolean, walk: Walk): Guard['misses'] {
  const isSole =
    !ts.isBinaryExpression(node) || ts.tokenToString(node.operatorToken.kind)?.includes('=') === true;
  for (const absent of absentIn(node, truth, 'may')) {
    if (isCacheEntry(absent, isSole, walk)) return 'cache';
    const relation = relationIn(absent, walk);
    if (relation) return relation;
  }
  return undefined;
}

/**
 * The expressions whose being absent leads a condition to turn out so: each `may` be a part of the reason, or
 * is `enough` by itself.
 */
export function absentIn(
  written: ts.Expression,
  truth: boolean,
  how: 'may' | 'enough',
  depth = 0,
): ts.Expression[] {
  const node = unwrap(written);
  const inner = (part: ts.Expression, isTrue: boolean): ts.Expression[] =>
    absentIn(part, isTrue, how, depth + 1);
  if (depth > MAX_DEPTH) return [];
  if (isNegation(node)) return inner(node.operand, !truth);
  if (ts.isBinaryExpression(node)) {
    const operator = ts.tokenToString(node.operatorToken.kind) ?? '';
    if (operator === '&&' || operator === '||' || operator === '??')
      return how === 'may' || truth === (operator === '||')
        ? [...inner(node.left, truth), ...inner(node.right, truth)]
        : [];
    if (operator === 'in') return truth || ts.isStringLiteralLike(node.left) ? [] : [node];
    if (operator === '>' && isZero(node.right)) return inner(node.left, truth);
    const isNothing = /^(?:null|undefined|0)$/.test(textOf(node.right));
    // An absent value is undefined, so it is no strict null or zero.
    const isExact = how === 'may' || operator.length === 2 || textOf(node.right) === 'undefined';
    return isNothing && isExact && /^[!=]==?$/.test(operator)
      ? inner(node.left, truth === operator.startsWith('!'))
      : [];
  }
  if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)) {
    const { name, expression } = node.expression;
    const [first] = node.arguments;
    if (name.text === 'isArray' && first) return inner(first, truth);
    // MikroORM's `wrap(row.relation).isInitialized()`.
    const holder = (ts.isCallExpression(expression) && expression.arguments[0]) || expression;
    if (how === 'may' && LOADED_TESTS.includes(name.text)) return inner(holder, truth);
  }
  if (truth) return [];
  const isPartOfChain =
    ts.isPropertyAccessExpression(node) &&
    (node.questionDotToken ?? (how === 'may' && /^(?:length|size)$/.test(node.name.text)));
  return isPartOfChain ? [node, ...inner(node.expression, truth)] : [node];
}

function relationIn(node: ts.Expression, walk: Walk): Guard['misses'] {
  const held = peek(node, walk);
  if (held?.kind === 'link')
    return { relation: held.member.path, isCertain: isUnloaded(held, walk.loops.at(-1)?.startedAt) };
  const name =
    held?.kind === 'unresolved'
      ? held.steps.at(-1)
      : ts.isPropertyAccessExpression(node)
        ? node.name.text
        : undefined;
  return name !== undefined && walk.outside.isRelationName(name, 'any')
    ? { relation: name, isCertain: false }
    : undefined;
}

/** A search in a list stands in for a query only where it `isSole`, as the whole condition. */
function isCacheEntry(node: ts.Expression, isSole: boolean, walk: Walk): boolean {
  if (ts.isBinaryExpression(node)) return ts.tokenToString(node.operatorToken.kind) === 'in';
  const variable = ts.isIdentifier(node) ? walk.variable(node.text) : undefined;
  const holder = variable ? variable.lookedUpIn : lookUpOf(node, walk);
  if (holder)
    return (holder === 'map' || isSole) && (variable?.value?.kind !== 'row' || !variable.value.origin);
  // What outlasts the call, and is filled by it.
  const isKept = variable ? variable.isOuter && !variable.isConstant : isFieldOfOuter(node, walk);
  if (!isKept) return false;
  const { pos = 0, end = 0 } = walk.frame.closure?.node ?? {};
  const name = node.getText(walk.tree).replace(/\W/g, '.');
  return new RegExp(`${name}(?:\\s*=(?!=)|\\.(?:set|push)\\()`).test(walk.tree.text.slice(pos, end));
}

function isFieldOfOuter(node: ts.Expression, walk: Walk): boolean {
  if (!ts.isPropertyAccessExpression(node)) return false;
  const owner = node.expression;
  return (
    owner.kind === SyntaxKind.ThisKeyword ||
    (ts.isIdentifier(owner) && walk.variable(owner.text)?.isOuter === true)
  );
}

/** Where an expression takes a value by its key from: a cache counts as a map. */
export function lookUpOf(written: ts.Expression, walk: Walk): Variable['lookedUpIn'] {
  const outer = unwrap(written);
  const isAwaited = ts.isAwaitExpression(outer);
  const node = isAwaited ? unwrap(outer.expression) : outer;
  if (ts.isElementAccessExpression(node))
    return ts.isLiteralExpression(node.argumentExpression) ? undefined : 'map';
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return undefined;
  const [method, holder] = [node.expression.name.text, textOf(node.expression.expression)];
  if (method === 'find') return isAwaited ? undefined : 'list';
  // A set only picks the items, where a map can stand in for the query.
  const isMap =
    method === 'has'
      ? ['get', 'set'].some((each) => walk.tree.text.includes(`${holder}.${each}(`))
      : ((method === 'get' || (method === 'load' && /loader/i.test(holder))) && node.arguments.length > 0) ||
        (/^(?:get|read)/.test(method) && /cache|redis/i.test(`${holder} ${method}`));
  return isMap ? 'map' : undefined;
}

function isNegation(node: ts.Expression): node is ts.PrefixUnaryExpression {
  return ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken;
}

function isZero(node: ts.Expression): boolean {
  return ts.isNumericLiteral(node) && node.text === '0';
}

/** The last name of an expression, or a number. */
function textOf(node: ts.Expression): string {
  if (node.kind === SyntaxKind.NullKeyword) return 'null';
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  return ts.isIdentifier(node) || ts.isNumericLiteral(node) ? node.text : '';
}
