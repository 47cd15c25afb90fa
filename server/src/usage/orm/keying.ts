import type { Span } from '../../findings/finding';
import type { KeyedRows } from '../usage';
import type { Call } from '../walk/calls';
import { escape } from '../walk/flow';
import { runCallback } from '../walk/functions';
import type { Held, Link, List } from '../walk/values';
import type { Walk } from '../walk/walk';

/** `collection.indexBy('code')`. */
export function keyCollection(link: Link, key: Held, walk: Walk): void {
  const { row, member } = link;
  if (key?.kind !== 'constant' || typeof key.value !== 'string' || !key.span || member.target === undefined)
    return;
  const rows = { collection: { entity: row.entity, path: member.path } };
  walk.usage.keyedRows.push({
    ...walk.site(key.span),
    entity: member.target,
    field: key.value,
    keeps: 'first',
    rows,
    byOrm: true,
  });
}

/** `keyBy(rows, 'code')` and `keyBy(rows, (row) => row.code)`. */
export function keyByField(list: Held, given: Held, walk: Walk): void {
  if (list?.kind === 'list') {
    const key = given?.kind === 'function' ? runCallback(given, [list.item], walk) : given;
    if (key?.kind === 'field' && key.row === list.item) note(list, key.name.value, key.name.span, walk);
    if (key?.kind === 'constant' && typeof key.value === 'string' && key.span && key === given)
      note(list, key.value, key.span, walk);
  }
  escape(list, walk);
}

/** `new Map(rows.map((row) => [row.code, row]))`, and the same with `Object.fromEntries`. */
export function keyByPairs(pairs: Held, call: Call, walk: Walk): void {
  const list = pairs?.kind === 'list' ? pairs.mappedFrom : undefined;
  const [key, value] = pairs?.kind === 'list' && pairs.item?.kind === 'array' ? pairs.item.items : [];
  // Taking its values at once is the usual way to drop duplicates on purpose.
  const dropsDuplicates = /^\s*\.values\(/.test(walk.tree.text.slice(call.span.end, call.span.end + 40));
  const losesRows = value === list?.item || (value?.kind === 'field' && value.row === list?.item);
  if (list && key?.kind === 'field' && key.row === list.item && losesRows && !dropsDuplicates)
    note(list, key.name.value, key.name.span, walk);
  escape(pairs, walk);
}

function note({ item, whole }: List, field: string, span: Span, walk: Walk): void {
  if (item?.kind !== 'row' || !whole) return;
  const rows: KeyedRows['rows'] | undefined =
    whole.kind === 'link'
      ? { collection: { entity: whole.row.entity, path: whole.member.path } }
      : whole.conditions;
  if (rows)
    walk.usage.keyedRows.push({
      ...walk.site(span),
      entity: item.entity,
      field,
      keeps: 'last',
      rows,
      byOrm: false,
    });
}
