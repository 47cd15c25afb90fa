import ts from 'typescript';
import type { ChangeOf } from '../../findings/fix';
import { unclear } from '../../orms/spelling';
import type { Patch } from '../patch';
import { descendantsOf, keyOf, modifierOf } from '../text/nodes';
import { asArray } from '../text/objects';
import { pathsAsObject, stringsOf } from './path-objects';

export function listToObject(patch: Patch, { span }: ChangeOf<'list-to-object'>): void {
  const draft = patch.draft(span.file);
  const entry = draft.nodeAt(span).parent;
  if (!ts.isPropertyAssignment(entry)) unclear('the list is not written here');
  const list = asArray(entry.initializer);
  if (!list || /\/[/*]/.test(list.getText())) unclear('not a list, or one with comments');
  if (mayBeUsedAsList(entry)) unclear('other code may rely on its being a list');
  const paths = stringsOf(list).map((path) => path.split('.'));
  draft.replace(entry.initializer, paths.length > 0 ? pathsAsObject(paths, draft.style) : '{}');
}

/** Options that are not written in their query may be exported, or added to: `options.relations.push(…)`. */
function mayBeUsedAsList(entry: ts.PropertyAssignment): boolean {
  const holder = ts.findAncestor(entry, (node) => ts.isCallExpression(node) || ts.isStatement(node));
  if (!holder || ts.isCallExpression(holder)) return false;
  if (ts.isVariableStatement(holder) && modifierOf(holder, ts.SyntaxKind.ExportKeyword)) return true;
  const isRead = (node: ts.Node): boolean =>
    ts.isIdentifier(node) &&
    node.text === keyOf(entry) &&
    (ts.isPropertyAccessExpression(node.parent) || ts.isBindingElement(node.parent));
  return descendantsOf(entry.getSourceFile()).some(isRead);
}
