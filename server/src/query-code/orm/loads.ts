import type { Written } from '../../model/member';
import type { Loader } from '../../orms/query-api';
import { noteUse } from '../calls/arguments';
import type { Cause } from '../summary/control';
import type { Call } from '../walk/calls';
import { escape } from '../walk/flow';
import { itemOf } from '../walk/lists';
import { partOf } from '../walk/peek';
import { newRead } from '../walk/reads';
import { resolve } from '../walk/resolve';
import type { Held, Link } from '../walk/values';
import type { Walk } from '../walk/walk';
import { readPaths } from './paths';
import { provenanceOf } from './relation-uses';
import { isUnloaded, mayBeInMemory, pathOf, targetOf, wrappersOf } from './relations';
import { madeBy, noteStatement } from './statements';

interface Loading {
  loader: Loader;
  options?: Held;
  rewrite?: Written<string>;
}

const ON_ACCESS: Loader = { cached: true, gives: 'target', fills: true };

/** A promised relation makes its query when it is read. */
export function accessLazily(link: Link, causes: Cause[], walk: Walk): Held {
  const { span } = link;
  const mark = walk.mark();
  walk.restOn(causes);
  const call: Call = {
    span,
    name: { value: '', span },
    args: [],
    argNodes: [],
    argCauses: [],
    receiverCauses: causes,
    waits: 'awaited',
    mark,
    argsMark: mark,
  };
  return load(link, { loader: ON_ACCESS }, call, walk);
}

/** Loads one relation of one entity. */
export function load(link: Link, { loader, options, rewrite }: Loading, call: Call, walk: Walk): Held {
  const { row, member } = link;
  const owner = row.origin?.read;
  const orm = owner?.orm ?? walk.outside.ormOf(row.entity);
  if (orm === undefined || member.target === undefined) return undefined;
  const isBatched =
    options !== undefined &&
    (options.kind !== 'object' ||
      !options.complete ||
      options.entries.has(wrappersOf(link, walk)?.batchOption ?? ''));
  const wasUnloaded = isUnloaded(link, 0) && !mayBeInMemory(link, walk);
  const step = noteStatement('load', newRead(row.entity, orm), madeBy(undefined, call, walk), call, walk);
  step.load = {
    relation: member.path,
    isCached: loader.cached,
    isBatched,
    presence: wasUnloaded ? 'absent' : owner ? 'maybe' : 'untracked',
    sharedAt: owner?.escapedAt,
    isFixable: (loader.cached && !options) || rewrite !== undefined,
    provenance: provenanceOf(link),
    rewrite,
  };
  if (loader.cached && !options) noteUse(link, 'loaded', walk, { at: step.at });
  else if (loader.fills) noteUse(row, 'assigned', walk, { value: member.path });

  const path = pathOf(link);
  const isTracked = owner && !options && loader.fills && (wasUnloaded || owner.loads?.has(path));
  if (loader.fills) (isTracked ? owner.loads : owner?.filled)?.add(path);
  if (options) escape(link, walk);
  if (loader.gives === 'other') return undefined;
  const read = { ...newRead(member.target, orm), at: step.at };
  const origin = isTracked
    ? { read: owner, path: `${path}.` }
    : loader.fills || options
      ? undefined
      : { read, path: '' };
  return loader.gives === 'holder' && member.kind === 'to-many' ? link : targetOf(link, origin);
}

/** Fetches an entity again, with whatever relations. */
export function reload(given: Held, orm: string, call: Call, walk: Walk): Held {
  const row = resolve(given, walk);
  if (row?.kind === 'row')
    noteStatement('find', newRead(row.entity, orm), madeBy(undefined, call, walk), call, walk);
  return void escape(row?.kind === 'row' ? row : given, walk);
}

/** MikroORM's `em.populate(entities, hints)`. */
export function populate(orm: string, call: Call, walk: Walk): Held {
  const rows = populateRows(orm, call, walk);
  noteUse(call.args[0], 'escaped', walk);
  return rows;
}

function populateRows(orm: string, call: Call, walk: Walk): Held {
  const [given, hints] = call.args;
  if (given?.kind === 'link') return void escape(given, walk);
  const value = resolve(given, walk);
  const row = value?.kind === 'row' ? value : resolve(itemOf(value, walk), walk);
  if (row?.kind !== 'row') return void escape(value, walk);
  const read = row.origin?.read ?? newRead(row.entity, orm);
  const isChecked = walk.outside.ormOf(row.entity) === orm;
  const before = read.loads?.size ?? Infinity;
  readPaths(
    hints,
    row.entity,
    { orm, option: call.name.value, role: 'load', read, isChecked },
    walk,
    row.origin?.path,
  );
  const added = [...(read.loads ?? [])].slice(before);
  // Code that was given the row within a loop could only have loaded it item by item.
  const wasShared = (read.escapedAt ?? Infinity) < (walk.loops.at(-1)?.startedAt ?? Infinity);
  if (value?.kind !== 'row' || added.length === 0 || wasShared || !(row.origin ?? row.argument)) return value;
  const step = noteStatement('populate', newRead(row.entity, orm), madeBy(undefined, call, walk), call, walk);
  if (row.origin) return value;
  // Whether it queries is up to what the caller has loaded.
  const [relation = ''] = added;
  step.load = { relation, isCached: true, isBatched: false, presence: 'untracked', isFixable: true };
  for (const path of added) noteUse(partOf(row, path, walk), 'loaded', walk, { at: step.at });
  return value;
}
