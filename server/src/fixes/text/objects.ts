import ts from 'typescript';
import { unwrap } from '../../facts/extract/extraction';
import { unclear } from '../../orms/spelling';
import type { Draft } from './draft';
import { insertItem } from './lists';
import { isUndefined, keyOf } from './nodes';
import { asKey } from './style';

/** An entry of an object in which every key is in sight. */
export function entryOf(object: ts.ObjectLiteralExpression, key: string): ts.PropertyAssignment | undefined {
  if (object.properties.some((entry) => keyOf(entry) === undefined)) unclear('a spread or a computed key');
  const entry = object.properties.findLast((each) => keyOf(each) === key);
  return !entry || ts.isPropertyAssignment(entry) ? entry : unclear(`${key} is given by a variable`);
}

export function addEntry(draft: Draft, object: ts.ObjectLiteralExpression, key: string, value: string): void {
  insertItem(draft, object.properties, `${asKey(key, draft.style)}: ${value}`);
}

/** Replaces a value that holds nothing else which would be lost. */
export function replaceValue(draft: Draft, node: ts.Expression, value: string): void {
  if (!isPlainValue(node)) unclear('the value is computed');
  draft.replace(node, value);
}

export function isPlainValue(written: ts.Expression): boolean {
  const node = unwrap(written);
  const isKeyword = [
    ts.SyntaxKind.TrueKeyword,
    ts.SyntaxKind.FalseKeyword,
    ts.SyntaxKind.NullKeyword,
  ].includes(node.kind);
  return isKeyword || isUndefined(node) || ts.isLiteralExpression(node) || ts.isArrowFunction(node);
}

export function asObject(node: ts.Expression | undefined): ts.ObjectLiteralExpression | undefined {
  const inner = node && unwrap(node);
  return inner && ts.isObjectLiteralExpression(inner) ? inner : undefined;
}

export function asArray(node: ts.Expression | undefined): ts.ArrayLiteralExpression | undefined {
  const inner = node && unwrap(node);
  return inner && ts.isArrayLiteralExpression(inner) ? inner : undefined;
}

/** What `() => value` gives, or the value itself. */
export function resultOf(written: ts.Expression): ts.Expression {
  const node = unwrap(written);
  return ts.isArrowFunction(node) && !ts.isBlock(node.body) ? unwrap(node.body) : node;
}
