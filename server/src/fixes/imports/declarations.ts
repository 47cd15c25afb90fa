import ts from 'typescript';
import { unclear } from '../../orms/spelling';
import type { Draft } from '../text/draft';
import { endOfLineAfter, indentAt, removal } from '../text/lines';
import { insertItem, removeItem } from '../text/lists';
import { braced, quoted } from '../text/style';
import { bindingsOf, moduleOf, type Binding } from './bindings';

export type Import = Pick<Binding, 'local' | 'imported' | 'module' | 'typeOnly'>;

/** Sees to it that the file has this import, as a value if that is asked for. */
export function ensureImport(draft: Draft, wanted: Import): void {
  const present = bindingsOf(draft.tree).find(({ local }) => local === wanted.local);
  if (!present) return addImport(draft, wanted);
  if (wanted.typeOnly || !present.typeOnly) return;
  const { node, declaration } = present;
  const isMarked = ts.isImportSpecifier(node) && node.isTypeOnly;
  const marked = isMarked ? node : isAlone(draft, present) ? declaration.importClause : undefined;
  if (marked) return draft.splice(removal(draft.text, marked.getStart(), marked.getStart() + 'type'.length));
  removeImport(draft, present);
  addImport(draft, wanted);
}

export function removeImport(draft: Draft, binding: Binding): void {
  const { node, declaration } = binding;
  if (isAlone(draft, binding)) draft.splice(removal(draft.text, declaration.getStart(), declaration.end));
  else if (ts.isImportSpecifier(node)) removeItem(draft, node.parent.elements, node);
  else if (ts.isImportClause(node) && node.namedBindings)
    draft.splice({ start: node.getStart(), end: node.namedBindings.getStart(), text: '' });
}

function isAlone(draft: Draft, { declaration }: Binding): boolean {
  return bindingsOf(draft.tree).filter((each) => each.declaration === declaration).length === 1;
}

function addImport(draft: Draft, wanted: Import): void {
  const { local, imported, module, typeOnly } = wanted;
  const name = imported === local ? local : `${imported} as ${local}`;
  const siblings = bindingsOf(draft.tree)
    .filter((each) => each.module === module && imported !== 'default')
    .flatMap(({ node }) => (ts.isImportSpecifier(node) ? node.parent : []));
  const isForTypes = (names: ts.NamedImports): boolean => ts.isTypeOnlyImportDeclaration(names.parent);
  const names =
    (typeOnly ? siblings.find(isForTypes) : undefined) ?? siblings.find((each) => !isForTypes(each));
  if (!names)
    return addDeclaration(draft, wanted, imported === 'default' ? local : braced([name], draft.style));
  const item = typeOnly && !isForTypes(names) ? `type ${name}` : name;
  insertItem(
    draft,
    names.elements,
    item,
    placeAmong(
      names.elements.map((each) => (each.propertyName ?? each.name).text),
      imported,
    ),
  );
}

/** In alphabetical order where the others are, else last. */
function placeAmong(others: string[], name: string): number {
  const names = others.map((each) => each.toLowerCase());
  const isSorted = names.every((each, at) => each >= (names[at - 1] ?? ''));
  return isSorted ? names.filter((each) => each < name.toLowerCase()).length : names.length;
}

/** Among the imports from the same scope, else after the last of the same sort, relative or not. */
function addDeclaration(draft: Draft, { module, typeOnly }: Import, clause: string): void {
  const { text, style, tree } = draft;
  const declaration = `import ${typeOnly ? 'type ' : ''}${clause} from ${quoted(module, style)}${style.semicolon}`;
  const all = tree.statements.filter(ts.isImportDeclaration);
  const alike = all.filter((each) => moduleOf(each).split('/')[0] === module.split('/')[0]);
  const previous =
    alike[Math.max(0, placeAmong(alike.map(moduleOf), module) - 1)] ??
    all.findLast((each) => module.startsWith('.') || !moduleOf(each).startsWith('.'));
  if (previous) {
    const at = endOfLineAfter(text, previous.end) ?? previous.end;
    return draft.insert(at, style.lineEnd + indentAt(text, previous.getStart()) + declaration);
  }
  const next =
    all[0] ?? tree.statements.find((each) => !ts.isExpressionStatement(each)) ?? unclear('an empty file');
  // A doc comment stays with the declaration that it describes.
  const comment = ts.getLeadingCommentRanges(text, next.pos)?.at(-1);
  const isDoc = !all[0] && comment && !/\n\s*\n/.test(text.slice(comment.end, next.getStart()));
  draft.insert(isDoc ? comment.pos : next.getStart(), declaration + style.lineEnd.repeat(all[0] ? 1 : 2));
}
