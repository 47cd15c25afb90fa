import ts from 'typescript';
import type { ChangeOf } from '../../findings/fix';
import { unclear } from '../../orms/spelling';
import type { Patch } from '../patch';
import { asArray } from '../text/objects';
import { pathsAsObject, stringsOf } from './path-objects';

export function listToObject(patch: Patch, { span }: ChangeOf<'list-to-object'>): void {
  const draft = patch.draft(span.file);
  const value = ts.findAncestor(draft.nodeAt(span), ts.isPropertyAssignment)?.initializer;
  const list = asArray(value);
  if (!value || !list || /\/[/*]/.test(list.getText())) unclear('not a list, or one with comments');
  const paths = stringsOf(list).map((path) => path.split('.'));
  draft.replace(value, paths.length > 0 ? pathsAsObject(paths, draft.style) : '{}');
}
