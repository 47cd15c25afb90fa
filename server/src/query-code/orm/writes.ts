import type { Span } from '../../findings/finding';
import type { EntityId, Written } from '../../model/member';
import { soundsPlural } from '../walk/batches';
import type { Call } from '../walk/calls';
import type { Read } from '../walk/events';
import { escape } from '../walk/flow';
import { resolve } from '../walk/resolve';
import { partsOf, type Held, type Row, type Source } from '../walk/values';
import type { Walk } from '../walk/walk';
import { noteApi } from './api';
import { isSerializable } from './isolation';
import { addToRelation } from './relation-writes';
import { memberOfRow } from './relations';
import { noteSave } from './repeats';

type Saver = Pick<Source, 'orm' | 'madeIn'>;

/** `isByOrm` is for a row that the ORM fills from one plain object, as no constructor need do. */
export function makeRow(
  entity: EntityId,
  args: Held[],
  { span }: Pick<Call, 'span'>,
  walk: Walk,
  isByOrm = false,
): Row {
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
  const row: Row = { kind: 'row', entity, made };
  for (const [name, { key: at, value }] of args[0]?.kind === 'object' ? args[0].entries : []) {
    if (isByOrm && at && args.length === 1) placeNested(row, { value: name, span: at }, value, walk);
    // A cascade may store the rows that it is made with.
    escape(value, walk);
  }
  for (const arg of args) if (arg?.kind !== 'object') escape(arg, walk);
  return row;
}

/** Rows that are written out within their owner's values, as in `{ lines: [{ amount }] }`. */
function placeNested(row: Row, name: Written<string>, value: Held, walk: Walk): void {
  // One that is written elsewhere may have been saved, and given its key, since.
  const isInline = (part: Held): boolean => part?.kind === 'object' && (part.node?.pos ?? 0) >= name.span.end;
  const objects = partsOf(value).filter(isInline);
  const link = objects.length > 0 ? memberOfRow(row, name, walk) : undefined;
  if (link?.kind !== 'link' || link.member.target === undefined) return;
  const { target, kind } = link.member;
  if ((kind === 'to-one') !== (value?.kind === 'object')) return;
  addToRelation(
    link,
    objects.map((object) => makeRow(target, [object], name, walk)),
    walk,
  );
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
  if (!isOther && !walk.runsOnce && !isSerializable(name, walk))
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
    given?.kind === 'object' && entity !== undefined ? makeRow(entity, [given], call, walk, true) : given;
  const rows = partsOf(value).map((each) => (each?.kind === 'unresolved' ? (each.row ?? each) : each));
  for (const row of rows) {
    if (row?.kind === 'row') store(row, call.span, walk);
    else escape(row, walk);
  }
  noteWriting(walk);
  if (!writes) return { kind: 'manager', ...source };
  const known = entity === undefined ? resolve(rows[0], walk) : undefined;
  const subject = entity ?? (known?.kind === 'row' ? known.entity : walk.frame.run.reads[0]?.entity);
  if (entity === undefined && subject !== undefined) noteApi('method', call.name, source.orm, subject, walk);
  const written = call.node.arguments?.[call.node.arguments.length - call.args.length];
  const isBatch =
    /^(?:array|list|either)$/.test(value?.kind ?? '') || (value?.kind !== 'row' && soundsPlural(written));
  if (!isBatch) noteSave(source, call.name.span, call.name.value, walk.causesSince(call.mark), walk);
  return value;
}

export function flush(source: Saver, call: Call, walk: Walk): void {
  // After an inner loop that made the changes, it writes a batch.
  if (!walk.loops.at(-1)?.hasWritingLoop) noteSave(source, call.name.span, call.name.value, 'any', walk);
}

export function noteWriting({ loops }: Walk): void {
  for (const loop of loops.slice(0, -1)) loop.hasWritingLoop = true;
}
