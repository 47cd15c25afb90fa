import type { Span } from '../../findings/finding';
import type { EntityId, Written } from '../../model/member';
import type { Keying } from '../summary/steps';
import type { Call } from '../walk/calls';
import { escape } from '../walk/flow';
import { runCallback } from '../walk/functions';
import { listOf } from '../walk/lists';
import type { Held, Link, List } from '../walk/values';
import type { Walk } from '../walk/walk';
import { declaredRelation } from './declared-relations';

/** `collection.indexBy('code')`. */
export function keyCollection(link: Link, key: Held, walk: Walk): void {
  const { row, member } = link;
  if (key?.kind !== 'constant' || typeof key.value !== 'string' || !key.span || member.target === undefined)
    return;
  const rows = { collection: { entity: row.entity, path: member.path } };
  walk.add<Keying>(key.span, [], {
    kind: 'keying',
    entity: member.target,
    field: key.value,
    keeps: 'first',
    rows,
    byOrm: true,
    byPrimaryKey: isKeyOf(member.target, key.value, walk),
  });
}

/** A list that is about to be keyed, which is worth resolving if it may be a declared entity's collection. */
export function rowsOf(held: Held, span: Span, walk: Walk): Held {
  const link = held?.kind === 'unresolved' ? declaredRelation(held, span, walk) : undefined;
  return listOf(link?.member.kind === 'to-many' ? link : held, walk);
}

/** `keyBy(rows, 'code')` and `keyBy(rows, (row) => row.code)`. */
export function keyByField(list: Held, given: Held, call: Call, walk: Walk): void {
  if (list?.kind === 'list') {
    const key = given?.kind === 'function' ? runCallback(given, [list.item], call, walk) : given;
    const field = fieldOf(key, list, walk);
    if (field) note(list, field.value, field.span, walk);
    if (key?.kind === 'constant' && typeof key.value === 'string' && key.span && key === given)
      note(list, key.value, key.span, walk);
  }
  escape(list, walk);
}

/** `new Map(rows.map((row) => [row.code, row]))`, and the same with `Object.fromEntries`. */
export function keyByPairs(pairs: Held, call: Call, walk: Walk): void {
  const list = pairs?.kind === 'list' ? pairs.mappedFrom : undefined;
  const [key, value] = pairs?.kind === 'list' && pairs.item?.kind === 'array' ? pairs.item.items : [];
  const field = list && fieldOf(key, list, walk);
  if (field && losesRows(value, field.value, list, walk) && !dropsDuplicates(call, walk))
    note(list, field.value, field.span, walk);
  escape(pairs, walk);
}

/** Taking a map's values at once is the usual way to drop duplicates on purpose. */
function dropsDuplicates({ span: { start, end } }: Call, { tree: { text } }: Walk): boolean {
  return (
    text.slice(end).trimStart().startsWith('.values(') || text.slice(0, start).trimEnd().endsWith('.values(')
  );
}

/** The member of the list's items that a key is: a column, or a relation by its target's key. */
function fieldOf(key: Held, { item }: List, walk: Walk): Written<string> | undefined {
  if (key?.kind !== 'field') return undefined;
  if (key.row === item) return key.name;
  const { via } = key.row;
  return via && via.row === item && isPrimaryKey(key, walk)
    ? { value: via.member.path, span: via.span }
    : undefined;
}

/** Whether a map's value differs between two rows with one key. An object that only starts a group does not. */
function losesRows(value: Held, key: string, { item }: List, walk: Walk): boolean {
  const isOwn = (part: Held): boolean =>
    part === item || (part?.kind === 'field' && part.row === item && part.name.value !== key);
  if (value?.kind !== 'object') return isOwn(value);
  return [...value.entries.values()].some(
    ({ value: part }) => part === item || (isOwn(part) && isPrimaryKey(part, walk)),
  );
}

function isPrimaryKey(held: Held, walk: Walk): boolean {
  return held?.kind === 'field' && isKeyOf(held.row.entity, held.name.value, walk);
}

function isKeyOf(entity: EntityId, field: string, walk: Walk): boolean {
  return walk.outside.primaryKey(entity).join() === field;
}

function note({ item, whole }: List, field: string, span: Span, walk: Walk): void {
  if (item?.kind !== 'row' || !whole) return;
  const rows: Keying['rows'] | undefined =
    whole.kind === 'link'
      ? { collection: { entity: whole.row.entity, path: whole.member.path } }
      : whole.conditions;
  if (rows)
    walk.add<Keying>(span, [], {
      kind: 'keying',
      entity: item.entity,
      field,
      keeps: 'last',
      rows,
      byOrm: false,
      byPrimaryKey: isKeyOf(item.entity, field, walk),
    });
}
