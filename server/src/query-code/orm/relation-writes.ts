import type { Span } from '../../findings/finding';
import type { Written } from '../../model/member';
import { stepCause, type Cause } from '../summary/control';
import type { RelationChange } from '../summary/steps';
import { escape } from '../walk/flow';
import type { Read } from '../walk/reads';
import { childrenOf, isNothing, partsOf, type Held, type Link, type Row } from '../walk/values';
import type { Walk } from '../walk/walk';
import { useRelation } from './relation-uses';
import { isUnloaded, memberOfRow, open, pathOf, wrappersOf } from './relations';
import { noteWriting } from './writes';

export function assignProperty(
  object: Row | Link,
  name: Written<string>,
  value: Held,
  causes: Cause[],
  walk: Walk,
): void {
  // Setting a property of an unloaded reference is a way to update it without a query.
  const row = object.kind === 'row' ? object : wrappersOf(object, walk) ? undefined : open(object, walk);
  if (row?.kind !== 'row') return escape(value, walk);
  noteWriting(walk);
  (row.assigned ??= []).push(name.value);
  if (row.made && walk.outside.primaryKey(row.entity).includes(name.value)) row.made.hasKey = true;
  const link = memberOfRow(row, name, walk);
  if (link?.kind !== 'link') return escape(value, walk);
  const owner = row.origin?.read;
  if (link.member.kind === 'to-many') noteOverwrite(link, value, walk);
  owner?.filled.add(pathOf(link));
  // What is worked out from the entity itself is its present relation, fetched or filtered by hand.
  const isFromItself = owner?.at !== undefined && causes.includes(stepCause(owner.at));
  const items = partsOf(value).filter((item) => !isFetchedByKey(item, link, walk));
  noteChange(link, isFromItself ? items.filter((item) => item?.kind === 'row' && item.made) : items, walk);
}

/** A row that was searched for by the relation's own key is linked already. */
function isFetchedByKey(item: Held, { row, member }: Link, walk: Walk): boolean {
  if (item?.kind !== 'row' || item.origin?.path !== '') return false;
  const key = walk.outside.keyBack(row.entity, member.path);
  const { conditions, isList } = item.origin.read;
  return key !== undefined && (conditions ? conditions.equal.includes(key) : isList === true);
}

export function addToRelation(link: Link, items: Held[], walk: Walk): void {
  noteChange(link, items, walk);
  for (const { row, path, extend } of walk.emptied)
    if (row === link.row && path === link.member.path) extend();
}

/** An unloaded collection that is assigned and saved loses the rows that are not in the new list. */
function noteOverwrite(link: Link, value: Held, walk: Walk): void {
  if (!isUnloaded(link) || wrappersOf(link, walk)) return;
  const { row, member } = link;
  const { changes, emptied } = walk;
  const note = (use: 'extended' | 'replaced'): void => {
    const step = useRelation(link, use, walk);
    if (step) changes.push({ row, onSave: (saved) => void (step.saved ??= saved) });
  };
  const wasRead = row.origin?.read.tested.has(pathOf(link));
  const isEmpty = value?.kind === 'array' && value.complete && value.items.length === 0;
  // As in `route.stops ??= await stopsOf(route)`, which loads it by hand.
  const isFilledIn = walk.guards.some(
    ({ misses }) => typeof misses === 'object' && misses.relation === member.path,
  );
  const mayBeBuiltOn = !isFilledIn && (!value || (value.kind === 'list' && value.whole?.kind !== 'read'));
  if (isEmpty) {
    if (wasRead) emptied.push({ row, path: member.path, extend: () => note('extended') });
  } else if (wasRead && (value?.kind === 'array' || mayBeBuiltOn)) note('extended');
  else if (value?.kind === 'array' && value.complete) note('replaced');
}

function noteChange(link: Link, items: Held[], walk: Walk): void {
  const { row, member, span } = link;
  const children = items.filter((item) => !isNothing(item));
  for (const child of children) {
    if (child?.kind !== 'row') continue;
    // Another relation may have a cascade.
    if (child.placed) child.stored = true;
    child.placed = true;
  }
  (row.children ??= new Map<string, Held[]>()).set(member.path, [...childrenOf(link), ...children]);
  const onSave = (saved: Span): void => {
    const step = walk.add<RelationChange>(span, [], {
      kind: 'change',
      member: { entity: row.entity, path: member.path },
      saved,
      children: [],
      owner: 'own',
      isFromQuery: row.origin !== undefined,
      assigned: (row.assigned ??= []),
    });
    // The other side may yet be saved further down.
    walk.atEnd.push(() => {
      step.children = children.map(stateOf);
      step.owner = row.made ? 'made' : row.escaped || isShared(row.origin?.read) ? 'shared' : 'own';
    });
  };
  if (!walk.replaying) walk.changes.push({ row, onSave });
}

function isShared(read: Read | undefined): boolean {
  return (
    read !== undefined &&
    (read.escapedAt !== undefined || [...read.filled].some((path) => path.endsWith('.')))
  );
}

function stateOf(child: Held): RelationChange['children'][number] {
  if (child?.kind !== 'row') return 'other';
  return child.stored ? 'stored' : child.made?.hasKey === false ? 'new' : 'other';
}
