import ts from 'typescript';
import { unwrap } from '../../facts/extract/extraction';
import { noteUse } from '../calls/arguments';
import { assignProperty } from '../orm/relation-writes';
import type { Cause } from '../summary/control';
import { test } from './conditions';
import { evaluate } from './expressions';
import { branch, escape, join, setVariable } from './flow';
import { lookUpOf } from './guards';
import { entryOf, nameOf } from './members';
import { resolveOwner } from './resolve';
import { noteOutcome } from './searches';
import { openUp, optionsOf, overrideSpreads, type Held } from './values';
import type { Walk } from './walk';

const { SyntaxKind } = ts;

export function evaluateAssignment(
  { left, operatorToken: { kind }, right }: ts.BinaryExpression,
  walk: Walk,
): Held {
  const isFallback = kind === SyntaxKind.QuestionQuestionEqualsToken || kind === SyntaxKind.BarBarEqualsToken;
  const assign = (): Held => {
    const mark = walk.mark();
    const value = evaluate(right, walk);
    const variable = ts.isIdentifier(left) ? walk.variable(left.text) : undefined;
    if (variable) variable.lookedUpIn ??= lookUpOf(right, walk);
    const [target, causes] = [unwrap(left), walk.causesSince(mark)];
    // A running total, as by `+=`, is no match that ends a search.
    const replaces = isFallback || kind === SyntaxKind.EqualsToken;
    if (replaces && variable) noteOutcome(left.getText(walk.tree), variable, causes, walk);
    assignTo(target, replaces ? value : undefined, causes, walk);
    return value;
  };
  if (!isFallback) return assign();
  const { value, whenFalse } = test(left, walk, true);
  const misses =
    whenFalse.misses ?? (ts.isIdentifier(left) && !walk.variable(left.text)?.isOuter ? undefined : 'cache');
  return join(value, branch({ ...whenFalse, misses }, walk, assign), walk);
}

function assignTo(target: ts.Expression, value: Held, causes: Cause[], walk: Walk): void {
  const variable = ts.isIdentifier(target) ? walk.variable(target.text) : undefined;
  if (variable) {
    setVariable(variable, value, walk);
    variable.causes = [...new Set([...variable.causes, ...causes])];
    if (variable.isOuter) escape(value, walk);
    return;
  }
  if (ts.isArrayLiteralExpression(target) || ts.isObjectLiteralExpression(target))
    forgetNamesIn(target, walk);
  if (!ts.isPropertyAccessExpression(target) && !ts.isElementAccessExpression(target))
    return escape(value, walk);
  const written = evaluate(target.expression, walk);
  const name = ts.isPropertyAccessExpression(target)
    ? nameOf(target.name, walk)
    : void evaluate(target.argumentExpression, walk);
  const object = name ? resolveOwner(written, name.value, 'any', walk) : written;
  noteUse(object, name ? 'assigned' : 'escaped', walk, name);
  const declared = object?.kind === 'self' ? object.declared : object;
  if (name && declared?.kind === 'unresolved') (declared.assigned ??= []).push(name.value);
  if (name && (object?.kind === 'row' || object?.kind === 'object')) addCauses(target, causes, walk);
  if (name && (object?.kind === 'row' || object?.kind === 'link'))
    return assignProperty(object, name, value, causes, walk);
  for (const option of optionsOf(object)) {
    if (option?.kind === 'object' && name) {
      // The assignment may be in a branch.
      option.entries.set(name.value, {
        key: name.span,
        value: join(entryOf(option, name, walk), value, walk),
      });
      overrideSpreads(option, name.value);
    } else {
      if (option !== object || option?.kind !== 'unresolved') escape(option, walk);
      escape(value, walk);
    }
  }
}

export function evaluateDeletion({ expression }: ts.DeleteExpression, walk: Walk): void {
  const target = unwrap(expression);
  if (!ts.isPropertyAccessExpression(target)) return escape(evaluate(target, walk), walk);
  const object = evaluate(target.expression, walk);
  noteUse(object, 'assigned', walk, nameOf(target.name, walk));
  if (object?.kind !== 'object') return;
  // The deletion may be in a branch.
  object.entries.delete(target.name.text);
  openUp(object);
}

/** A change to a part of a variable's value, as in `where.id = item.id` or `builder.where(…)`. */
export function addCauses(node: ts.Expression, causes: Cause[], walk: Walk): void {
  let root = unwrap(node);
  while (ts.isPropertyAccessExpression(root) || ts.isCallExpression(root)) root = unwrap(root.expression);
  const variable = ts.isIdentifier(root) ? walk.variable(root.text) : undefined;
  if (variable && causes.length > 0) variable.causes = [...new Set([...variable.causes, ...causes])];
}

/** The targets of a destructuring assignment, which may be variables or their parts. */
function forgetNamesIn(pattern: ts.Node, walk: Walk): void {
  if (pattern.kind === SyntaxKind.ThisKeyword) escape(walk.frame.self, walk);
  const variable = ts.isIdentifier(pattern) ? walk.variable(pattern.text) : undefined;
  escape(variable?.value, walk);
  if (variable) setVariable(variable, undefined, walk);
  ts.forEachChild(pattern, (child) => forgetNamesIn(child, walk));
}
