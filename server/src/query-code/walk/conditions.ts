import ts from 'typescript';
import { LOADED_TESTS } from '../orm/api';
import { noteTested } from '../orm/relations';
import { truthOf } from './arguments';
import type { Guard } from './events';
import { evaluate } from './expressions';
import { branch, join } from './flow';
import { isNothing, type Check, type Held } from './values';
import type { Walk } from './walk';

const { SyntaxKind } = ts;
const UNTOLD: Check = { kind: 'check', emptyIfTrue: [], emptyIfFalse: [] };
const IS_LOADED = new RegExp(`\\.([\\p{ID_Continue}$]+)\\)?\\.(?:${LOADED_TESTS.join('|')})\\(`, 'u');
const IS_SET = /^!?\s*([\p{ID_Continue}$]+)(?:\s*[!=]==?\s*(?:null|undefined))?$/u;
const HAS_KEY = /([\p{ID_Continue}$]+)\.has\(/u;
const READS_KEY = /\.get\(|^![\p{ID_Continue}$]+\[/u;

interface Condition {
  value: Held;
  whenTrue: Guard;
  whenFalse: Guard;
}

/** What the truth of a value tells. To look at a relation in this way is to allow for its being absent. */
export function checkOf(held: Held): Check {
  if (held?.kind === 'link') noteTested(held);
  if (held?.kind === 'check') return held;
  if (held?.kind !== 'row' || held.origin?.path !== '') return UNTOLD;
  const { read } = held.origin;
  return !read.isList || held.isFirst ? { ...UNTOLD, emptyIfFalse: [read] } : UNTOLD;
}

export function negate({ emptyIfTrue, emptyIfFalse }: Check): Check {
  return { kind: 'check', emptyIfTrue: emptyIfFalse, emptyIfFalse: emptyIfTrue };
}

export function test(node: ts.Expression, walk: Walk): Condition {
  const mark = walk.mark();
  const value = evaluate(node, walk);
  const { emptyIfTrue, emptyIfFalse } = checkOf(value);
  const causes = walk.causesSince(mark);
  const text = walk.loops.length > 0 ? node.getText(walk.tree) : undefined;
  const nature = text === undefined ? undefined : natureOf(text, value, walk);
  const tested = ts.isPrefixUnaryExpression(node) ? node.operand : node;
  const truth = walk.isFollowing ? truthOf(node, walk) : undefined;
  const property = ts.isPropertyAccessExpression(tested)
    ? tested.name.text
    : text && IS_LOADED.exec(text)?.[1];
  return {
    value,
    whenTrue: { causes, text, property, empty: emptyIfTrue, nature: truth === false ? 'never' : nature },
    whenFalse: { causes, text, property, empty: emptyIfFalse, nature: truth ? 'never' : nature },
  };
}

function natureOf(text: string, value: Held, walk: Walk): Guard['nature'] {
  if (/%|(?:>=?|===?)\s*[\w.]*(?:batch|chunk|flush|size|limit|\d\d)/i.test(text)) return 'count';
  // A variable that is tested for its truth, and was filled from a map.
  const name = IS_SET.exec(text)?.[1];
  const isLookUp = name !== undefined && value?.kind !== 'row' && walk.scope.find(name)?.isLookedUp;
  // A set only picks the items, where a map can stand in for the query.
  const asked = HAS_KEY.exec(text)?.[1];
  const isMap =
    asked !== undefined && ['get', 'set'].some((method) => walk.tree.text.includes(`${asked}.${method}(`));
  return isLookUp || isMap || READS_KEY.test(text) ? 'miss' : undefined;
}

export function evaluateConditional(node: ts.ConditionalExpression, walk: Walk): Held {
  const { whenTrue, whenFalse } = test(node.condition, walk);
  const first = branch(whenTrue, walk, () => evaluate(node.whenTrue, walk));
  return join(
    first,
    branch(whenFalse, walk, () => evaluate(node.whenFalse, walk)),
    walk,
  );
}

export function evaluateLogical({ left, operatorToken, right }: ts.BinaryExpression, walk: Walk): Held {
  const isAnd = operatorToken.kind === SyntaxKind.AmpersandAmpersandToken;
  const { value, whenTrue, whenFalse } = test(left, walk);
  const second = branch(isAnd ? whenTrue : whenFalse, walk, () => evaluate(right, walk));
  const other = checkOf(second);
  if (isAnd) {
    const emptyIfTrue = [...whenTrue.empty, ...other.emptyIfTrue];
    if (emptyIfTrue.length > 0) return { ...UNTOLD, emptyIfTrue };
    return /^(?:check|row)$/.test(second?.kind ?? '')
      ? UNTOLD
      : join({ kind: 'constant', value: undefined }, second, walk);
  }
  if (value?.kind !== 'check' && second?.kind !== 'check') return join(value, second, walk);
  return { ...UNTOLD, emptyIfFalse: [...whenFalse.empty, ...other.emptyIfFalse] };
}

/** A comparison with null, or of a count with zero. */
export function compare(left: Held, operator: ts.SyntaxKind, right: Held): Check {
  const check = checkOf(left);
  checkOf(right);
  const isOne = right?.kind === 'constant' && right.value === 1;
  if (isOne)
    return operator === SyntaxKind.LessThanToken
      ? negate(check)
      : operator === SyntaxKind.GreaterThanEqualsToken
        ? check
        : UNTOLD;
  if (!isNothing(right)) return UNTOLD;
  const isEqual =
    operator === SyntaxKind.EqualsEqualsEqualsToken || operator === SyntaxKind.EqualsEqualsToken;
  return isEqual || operator === SyntaxKind.LessThanEqualsToken ? negate(check) : check;
}
