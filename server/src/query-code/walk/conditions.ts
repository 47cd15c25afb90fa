import ts from 'typescript';
import { unwrap } from '../../facts/extract/extraction';
import { noteUse } from '../calls/arguments';
import { useRelation } from '../orm/relation-uses';
import type { Guard } from '../summary/control';
import { not, openTest, type Verdict } from '../summary/tests';
import { evaluate } from './expressions';
import { branch, escape, join } from './flow';
import { missIn, verdictOf } from './guards';
import { peek } from './peek';
import type { Read } from './reads';
import { isNothing, type Check, type Held } from './values';
import type { Walk } from './walk';

const { SyntaxKind } = ts;
const UNTOLD: Check = { kind: 'check', emptyIfTrue: [], emptyIfFalse: [] };
const COUNTS = /%|(?:>=?|===?)\s*[\w.]*(?:batch|chunk|flush|size|limit|\d\d)/i;

interface Condition {
  value: Held;
  check: Check;
  whenTrue: Guard;
  whenFalse: Guard;
}

/** What the truth of a value tells. To look at a relation in this way is to allow for its being absent. */
export function checkOf(held: Held, walk: Walk): Check {
  noteUse(held, 'tested', walk);
  if (held?.kind === 'link') useRelation(held, 'tested', walk);
  if (held?.kind === 'check') return held;
  if (held?.kind !== 'row' || held.origin?.path !== '') return UNTOLD;
  const { read } = held.origin;
  return !read.isList || held.isFirst ? { ...UNTOLD, emptyIfFalse: [read] } : UNTOLD;
}

export function negate({ emptyIfTrue, emptyIfFalse }: Check): Check {
  return { kind: 'check', emptyIfTrue: emptyIfFalse, emptyIfFalse: emptyIfTrue };
}

/** With `keepsValue`, the value is needed too, and not only its truth. */
export function test(node: ts.Expression, walk: Walk, keepsValue = false): Condition {
  const mark = walk.mark();
  const value = keepsValue ? evaluate(node, walk) : evaluateTruth(node, walk);
  const check = checkOf(value, walk);
  const causes = walk.causesSince(mark);
  const text = walk.loops.length > 0 ? node.getText(walk.tree) : undefined;
  const counts = text !== undefined && COUNTS.test(text);
  const guardOn = (truth: boolean, verdict: Verdict, empty: Read[]): Guard => ({
    kind: 'condition',
    causes,
    empty: empty.flatMap(({ at }) => at ?? []),
    test: openTest(verdict),
    misses: missIn(node, truth, walk),
    counts,
    text,
  });
  const verdict = verdictOf(node, walk);
  return {
    value,
    check,
    whenTrue: guardOn(true, verdict, check.emptyIfTrue),
    whenFalse: guardOn(false, not(verdict), check.emptyIfFalse),
  };
}

export function evaluateTruth(written: ts.Expression, walk: Walk): Held {
  const node = unwrap(written);
  return ts.isBinaryExpression(node) && isLogical(node)
    ? evaluateLogical(node, walk, false)
    : evaluate(written, walk);
}

export function isLogical({ operatorToken: { kind } }: ts.BinaryExpression): boolean {
  return (
    kind === SyntaxKind.AmpersandAmpersandToken ||
    kind === SyntaxKind.BarBarToken ||
    kind === SyntaxKind.QuestionQuestionToken
  );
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

export function evaluateLogical(
  { left, operatorToken, right }: ts.BinaryExpression,
  walk: Walk,
  keepsValue = true,
): Held {
  const isAnd = operatorToken.kind === SyntaxKind.AmpersandAmpersandToken;
  if (keepsValue && !isAnd && !isFixed(unwrap(right))) allowForAbsence(unwrap(left), walk);
  const { value, check, whenTrue, whenFalse } = test(left, walk, keepsValue && !isAnd);
  const second = branch(isAnd ? whenTrue : whenFalse, walk, () =>
    (keepsValue ? evaluate : evaluateTruth)(right, walk),
  );
  const other = checkOf(second, walk);
  if (isAnd) {
    const emptyIfTrue = [...check.emptyIfTrue, ...other.emptyIfTrue];
    if (keepsValue && second?.kind === 'row') escape(second, walk);
    if (emptyIfTrue.length > 0) return { ...UNTOLD, emptyIfTrue };
    return !keepsValue || /^(?:check|row)$/.test(second?.kind ?? '')
      ? UNTOLD
      : join({ kind: 'constant', value: undefined }, second, walk);
  }
  if (keepsValue && value?.kind !== 'check' && second?.kind !== 'check') return join(value, second, walk);
  return { ...UNTOLD, emptyIfFalse: [...check.emptyIfFalse, ...other.emptyIfFalse] };
}

function isFixed(node: ts.Expression): boolean {
  const isKeyword = node.kind >= SyntaxKind.FirstKeyword && node.kind <= SyntaxKind.LastKeyword;
  return (
    isKeyword ||
    ts.isLiteralExpression(node) ||
    ts.isArrayLiteralExpression(node) ||
    (ts.isIdentifier(node) && node.text === 'undefined')
  );
}

/** `stop.route?.id ?? stop.routeId` has another way to the value. */
function allowForAbsence(node: ts.Expression, walk: Walk): void {
  for (let part = node; ts.isOptionalChain(part); part = part.expression)
    if (!ts.isNonNullExpression(part) && part.questionDotToken) checkOf(peek(part.expression, walk), walk);
}

/** A comparison with null, or of a count with zero. */
export function compare(left: Held, operator: ts.SyntaxKind, right: Held, walk: Walk): Check {
  const check = checkOf(left, walk);
  checkOf(right, walk);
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
