import type { Span } from '../../findings/finding';
import type { EntityId, Written } from '../../model/member';
import { noteUse } from '../calls/arguments';
import { UNKNOWN_ENTITY } from '../outside/shape';
import type { Insert, Query } from '../summary/steps';
import { soundsPlural } from '../walk/batches';
import type { Call } from '../walk/calls';
import { escape } from '../walk/flow';
import { newRead } from '../walk/reads';
import { resolve } from '../walk/resolve';
import { optionsOf, partsOf, type Held, type Row, type Source } from '../walk/values';
import type { Walk } from '../walk/walk';
import { apiOf, noteApi } from './api';
import { isSerializable } from './isolation';
import { addToRelation } from './relation-writes';
import { memberOfRow } from './relations';
import { madeBy, noteStatement } from './statements';

/** `isByOrm` is for a row that the ORM fills from one plain object, as no constructor need do. */
export function makeRow(
  entity: EntityId,
  args: Held[],
  { span }: Pick<Call, 'span'>,
  walk: Walk,
  isByOrm = false,
): Row {
  walk.made.add(entity);
  const key = walk.outside.primaryKey(entity);
  const mayHoldKey = (arg: Held): boolean =>
    arg?.kind === 'object'
      ? !arg.complete || key.some((name) => arg.entries.has(name))
      : arg?.kind !== 'constant' && arg?.kind !== 'template';
  const made = {
    ...walk.site(span),
    hasKey: args.some(mayHoldKey),
    values: args[0],
    guards: walk.guardsNow(),
    loopDepth: walk.loops.length,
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

/** The row reaches the database, now or with the next flush. */
export function store(row: Row, saved: Span, walk: Walk): void {
  row.stored = true;
  noteWriting(walk);
  for (const change of walk.changes) if (change.row === row) change.onSave(saved);
  if (!row.made || walk.replaying) return;
  const { span, values, guards, loopDepth } = row.made;
  const fields = values?.kind === 'object' && values.complete ? [...values.entries.keys()] : undefined;
  walk.add<Insert>(span, [], {
    kind: 'insert',
    entity: row.entity,
    fields,
    madeUnder: guards,
    madeAtDepth: loopDepth,
    isSerializable: isSerializable(span, walk),
  });
}

/** `writes` is whether it does so at once. */
export function save(
  source: Source,
  entity: EntityId | undefined,
  given: Held,
  writes: boolean,
  call: Call,
  walk: Walk,
): Held {
  const isKnown = entity !== undefined && entity !== UNKNOWN_ENTITY;
  const value = given?.kind === 'object' && isKnown ? makeRow(entity, [given], call, walk, true) : given;
  const rows = partsOf(value).map((each) => (each?.kind === 'unresolved' ? (each.found ?? each) : each));
  for (const row of rows) {
    noteUse(row, 'saved', walk);
    if (row?.kind === 'row') store(row, call.span, walk);
    else if (row?.kind !== 'unresolved' || !row.argument) escape(row, walk);
  }
  noteWriting(walk);
  if (!writes)
    return { kind: 'manager', orm: source.orm, madeIn: source.madeIn, isTransaction: source.isTransaction };
  const row = isKnown ? undefined : resolve(rows[0], walk);
  const saved = isKnown ? entity : row?.kind === 'row' ? row.entity : undefined;
  const subject = saved ?? walk.reads[0]?.entity;
  if (entity === undefined && subject !== undefined) noteApi('method', call.name, source.orm, subject, walk);
  const written = call.argNodes[call.argNodes.length - call.args.length];
  noteWrite('save', source, saved, call, walk).isBatch =
    optionsOf(value).some((each) => each?.kind === 'array' || each?.kind === 'list') ||
    (value?.kind !== 'row' && soundsPlural(written));
  return value;
}

/** A statement of which no more is told than what its call is given. */
export function noteWrite(
  does: Query['does'],
  source: Source,
  entity: EntityId | undefined,
  call: Call,
  walk: Walk,
): Query {
  const read = newRead(entity ?? UNKNOWN_ENTITY, source.orm);
  read.hasTransaction = call.args.some((arg) => namesTransaction(arg, source.orm)) || undefined;
  return noteStatement(does, read, madeBy(source, call, walk), call, walk);
}

function namesTransaction(options: Held, orm: string): boolean {
  return (
    options?.kind === 'object' &&
    [...options.entries.keys()].some((name) => apiOf(orm).options.get(name) === 'transaction')
  );
}

export function noteWriting({ loops, writingLoops }: Walk): void {
  for (const loop of loops.slice(0, -1)) writingLoops.add(loop);
}
