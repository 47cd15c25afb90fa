import ts from 'typescript';
import type { Entity } from '../../model/entity';
import { isToMany } from '../../model/navigate';
import { unclear, type Code } from '../../orms/spelling';
import { CodeWriter } from '../code';
import type { Patch } from '../patch';
import { insertItem } from '../text/lists';
import { addEntry, asArray, asObject, entryOf } from '../text/objects';
import { braced } from '../text/style';
import type { Hop, Hops } from './hops';

// Includes, in which each level is an alias, a model or `{ association | model | as, include }`.

export function includeOf([{ relation, target }, next, ...rest]: Hops): Code {
  // A condition in the target's default scope would make the join an inner one, and drop rows.
  const required = target.scopes.some(({ isDefault }) => isDefault) ? false : undefined;
  if (!next && required === undefined) return relation.path;
  return { object: { association: relation.path, required, include: next && [includeOf([next, ...rest])] } };
}

/** A count goes over the joined rows, unless it is told to be distinct. */
export function inflatesCount(options: ts.ObjectLiteralExpression | undefined, hops: Hops): boolean {
  const distinct = options && entryOf(options, 'distinct')?.initializer;
  return distinct?.kind !== ts.SyntaxKind.TrueKeyword && hops.some(({ relation }) => isToMany(relation));
}

export function addInclude(patch: Patch, written: ts.Expression, entity: Entity, hops: Hops): void {
  const draft = patch.draft(written.getSourceFile().fileName);
  const writer = new CodeWriter(patch, draft.file, entity);
  const [hop, next, ...rest] = hops;
  const list = asArray(written);
  const present = (list?.elements ?? [written]).find((item) => isFor(patch, item, hop));
  if (!present) {
    const item = writer.value(includeOf(hops));
    if (list) return insertItem(draft, list.elements, item);
    const isOne = entity.relations.some((relation) =>
      isFor(patch, written, { relation, target: patch.entity(relation.target.id) }),
    );
    return isOne ? draft.replace(written, `[${written.getText()}, ${item}]`) : unclear('it may be a list');
  }
  if (!next) unclear('it is included already');
  const object = asObject(present);
  const inner = object && entryOf(object, 'include')?.initializer;
  if (inner) return addInclude(patch, inner, hop.target, [next, ...rest]);
  const nested = writer.value([includeOf([next, ...rest])]);
  if (object) return addEntry(draft, object, 'include', nested);
  const key = ts.isStringLiteralLike(present) ? 'association' : 'model';
  draft.replace(present, braced([`${key}: ${present.getText()}`, `include: ${nested}`], draft.style));
}

function isFor(patch: Patch, item: ts.Expression, hop: Hop): boolean {
  const object = asObject(item);
  if (object) {
    const [name] = ['association', 'as', 'model'].flatMap((key) => entryOf(object, key)?.initializer ?? []);
    return name !== undefined && isFor(patch, name, hop);
  }
  if (ts.isStringLiteralLike(item)) return item.text === hop.relation.path;
  return patch.names(item.getSourceFile().fileName).refersTo(item, hop.target);
}
