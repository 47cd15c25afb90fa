import type { Span } from '../../findings/finding';
import type { EntityId, Written } from '../../model/member';
import type { Call } from '../walk/calls';
import type { Cause, Read } from '../walk/events';
import { escape } from '../walk/flow';
import { resolve } from '../walk/resolve';
import { childrenOf, isNothing, type Held, type Link, type Row, type Source } from '../walk/values';
import type { Walk } from '../walk/walk';
import { noteApi } from './api';
import { isUnloaded, memberOfRow, open, pathOf, provenanceOf, wrappersOf } from './relations';
import { noteSave } from './repeats';

type Saver = Pick<Source, 'orm' | 'madeIn'>;

export function makeRow(entity: EntityId, args: Held[], { span }: Pick<Call, 'span'>, walk: Walk): Row {
  walk.frame.run.made.add(entity);
  const key = walk.outside.primaryKey(entity);
  const mayHoldKey = (arg: Held): boolean =>
    arg?.kind === 'object'
      ? !arg.complete || key.some((name) => arg.entries.has(name))
      : arg?.kind !== 'constant' && arg?.kind !== 'template';
  const empty = walk.guards
    .flatMap((guard) => guard.empty)
    .filter((read) => read.entity === entity && read.loops === walk.loops.length);
  const made = {
    span,
    hasKey: args.some(mayHoldKey),
    values: args[0],
    afterEmpty: empty.at(-1),
    within: walk.frame.name,
  };
  // A cascade may store the rows that it is made with.
  for (const { value } of args[0]?.kind === 'object' ? args[0].entries.values() : []) escape(value, walk);
  for (const arg of args) if (arg?.kind !== 'object') escape(arg, walk);
  return { kind: 'row', entity, made };
}

/** The row reaches the database. */
export function store(row: Row, saved: Span, walk: Walk): void {
  row.stored = true;
  noteWriting(walk);
  for (const change of walk.frame.run.changes) if (change.row === row) change.onSave(saved);
  if (row.made?.afterEmpty) noteInsert(row.made.afterEmpty, row.made, walk);
}

function noteInsert(search: Read, { span, values, within }: NonNullable<Row['made']>, walk: Walk): void {
  const { conditions, locks, entity, name } = search;
  if (!conditions || conditions.other.length > 0 || locks || search.hasFlag || !name) return;
  // A row without any of the values that were searched for is another row.
  const isOther =
    values?.kind === 'object' &&
    values.complete &&
    values.entries.size > 0 &&
    !conditions.equal.some((field) =>
      [...values.entries.keys()].some((key) => key.startsWith(field) || field.startsWith(key)),
    );
  if (!isOther && !walk.runsOnce)
    walk.usage.guardedInserts.push({ span: name, within, entity, fields: conditions.equal, insert: span });
}

export function save(
  source: Saver,
  entity: EntityId | undefined,
  given: Held,
  writes: boolean,
  call: Call,
  walk: Walk,
): Held {
  const value =
    given?.kind === 'object' && entity !== undefined ? makeRow(entity, [given], call, walk) : given;
  const rows = (value?.kind === 'array' ? value.items : value?.kind === 'list' ? [value.item] : [value]).map(
    (each) => (each?.kind === 'unresolved' ? (each.row ?? each) : each),
  );
  for (const row of rows) {
    if (row?.kind === 'row') store(row, call.span, walk);
    else escape(row, walk);
  }
  if (!writes) return { kind: 'manager', ...source };
  const known = entity === undefined ? resolve(rows[0], walk) : undefined;
  const subject = entity ?? (known?.kind === 'row' ? known.entity : walk.frame.run.reads[0]?.entity);
  if (entity === undefined && subject !== undefined) noteApi('method', call.name, source.orm, subject, walk);
  const isBatch = value?.kind === 'array' || value?.kind === 'list' || value?.kind === 'either';
  if (!isBatch) noteSave(source, call.name.span, call.name.value, walk.causesSince(call.mark), walk);
  return value;
}

export function flush(source: Saver, call: Call, walk: Walk): void {
  // After an inner loop that made the changes, it writes a batch.
  if (!walk.loops.at(-1)?.hasWritingLoop) noteSave(source, call.name.span, call.name.value, 'any', walk);
}

function noteWriting({ loops }: Walk): void {
  for (const loop of loops.slice(0, -1)) loop.hasWritingLoop = true;
}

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
  const isFromItself = owner !== undefined && causes.includes(owner);
  const items = value?.kind === 'array' ? value.items : [value?.kind === 'list' ? value.item : value];
  noteChange(link, isFromItself ? items.filter((item) => item?.kind === 'row' && item.made) : items, walk);
}

export function addToRelation(link: Link, items: Held[], walk: Walk): void {
  noteChange(link, items, walk);
  for (const { row, path, extend } of walk.frame.run.emptied)
    if (row === link.row && path === link.member.path) extend();
}

/** An unloaded collection that is assigned and saved loses the rows that are not in the new list. */
function noteOverwrite(link: Link, value: Held, walk: Walk): void {
  const provenance = provenanceOf(link);
  if (!provenance || !isUnloaded(link) || wrappersOf(link, walk)) return;
  const { row, member, span } = link;
  const site = walk.site(span);
  const { changes, emptied } = walk.frame.run;
  const note = (use: 'extended' | 'replaced'): void => {
    const onSave = (saved: Span): void =>
      void walk.usage.unloadedUses.push({
        ...site,
        member: { entity: row.entity, path: member.path },
        provenance,
        use,
        saved,
      });
    changes.push({ row, onSave });
  };
  const wasRead = row.origin?.read.tested.has(provenance.path);
  const isEmpty = value?.kind === 'array' && value.complete && value.items.length === 0;
  if (isEmpty) {
    if (wasRead) emptied.push({ row, path: member.path, extend: () => note('extended') });
  } else if (wasRead && (value?.kind === 'array' || value?.kind === 'list' || !value)) note('extended');
  else if (value?.kind === 'array' && value.complete) note('replaced');
}

function noteChange(link: Link, items: Held[], walk: Walk): void {
  const { row, member, span } = link;
  const site = walk.site(span);

  const children = items.filter((item) => !isNothing(item));
  for (const child of children) {
    if (child?.kind !== 'row') continue;
    // Another relation may have a cascade.
    if (child.placed) child.stored = true;
    child.placed = true;
  }
  (row.children ??= new Map<string, Held[]>()).set(member.path, [...childrenOf(link), ...children]);
  const onSave = (saved: Span): void => {
    // The other side may yet be saved further down.
    walk.atEnd.push(() => {
      const isStored = (child: Held): boolean => child?.kind === 'row' && child.stored === true;
      const isNew = children.some(
        (child) => child?.kind === 'row' && child.made?.hasKey === false && !child.stored,
      );
      const isUntouched =
        children.length > 0 &&
        !children.some(isStored) &&
        !row.made &&
        !row.escaped &&
        row.origin?.read.escapedAt === undefined;
      if (isNew || isUntouched)
        walk.usage.relationWrites.push({
          ...site,
          member: { entity: row.entity, path: member.path },
          saved,
          isNew,
          assigned: row.assigned ?? [],
          isFromQuery: row.origin !== undefined,
        });
    });
  };
  if (!walk.isFollowing) walk.frame.run.changes.push({ row, onSave });
}
