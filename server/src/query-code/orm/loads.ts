import type { Span } from '../../findings/finding';
import type { Written } from '../../model/member';
import type { Loader } from '../../orms/query-api';
import type { Call } from '../walk/calls';
import { newRead, type Cause } from '../walk/events';
import { escape } from '../walk/flow';
import { itemOf } from '../walk/lists';
import { resolve } from '../walk/resolve';
import type { Held, Link } from '../walk/values';
import type { Walk } from '../walk/walk';
import { readPaths } from './paths';
import { isUnloaded, mayBeInMemory, pathOf, provenanceOf, targetOf, wrappersOf } from './relations';
import { noteQuery, noteRepeat } from './repeats';

interface Load {
  loader: Loader;
  method: Written<string>;
  causes: Cause[];
  options?: Held;
  rewrite?: Written<string>;
}

const ON_ACCESS: Loader = { cached: true, gives: 'target', fills: true };

/** A promised relation makes its query when it is read. */
export function accessLazily(link: Link, causes: Cause[], walk: Walk): Held {
  return load(link, { loader: ON_ACCESS, method: { value: '', span: link.span }, causes }, walk);
}

/** Loads one relation of one entity. */
export function load(link: Link, { loader, method, causes, options, rewrite }: Load, walk: Walk): Held {
  const { row, member } = link;
  const owner = row.origin?.read;
  const orm = owner?.orm ?? walk.outside.ormOf(row.entity);
  if (orm === undefined || member.target === undefined) return undefined;
  const read = newRead(method.span, member.target, orm);
  const isBatched =
    options !== undefined &&
    (options.kind !== 'object' ||
      !options.complete ||
      options.entries.has(wrappersOf(link, walk)?.batchOption ?? ''));
  // Loading it with the items helps only if this code then takes it from memory.
  const isFixable = (loader.cached && !options) || rewrite !== undefined;
  const repeat = {
    ...walk.site(method.span),
    entity: row.entity,
    method: method.value,
    relation: member.path,
    provenance: isFixable ? provenanceOf(link) : undefined,
    rewrite,
  };
  const wasUnloaded = isUnloaded(link, 0) && !mayBeInMemory(link, walk);
  const escapedAt = owner?.escapedAt ?? Infinity;
  const isFallback = !wasUnloaded && walk.guards.some(({ property }) => property === member.path);
  if (!isFallback && (!isBatched || !loader.cached)) {
    if (!owner || wasUnloaded || !loader.cached) read.repeat = repeat;
    // Code that was given the item within the loop could only have loaded it item by item.
    noteRepeat(
      read,
      repeat,
      causes,
      walk,
      (loop) => !loader.cached || (wasUnloaded && escapedAt > loop.startedAt),
    );
  }
  walk.restOn([read]);

  const path = pathOf(link);
  const isTracked = owner && !options && loader.fills && (wasUnloaded || owner.loads?.has(path));
  if (loader.fills) (isTracked ? owner.loads : owner?.filled)?.add(path);
  if (options) escape(link, walk);
  if (loader.gives === 'other') return undefined;
  const origin = isTracked
    ? { read: owner, path: `${path}.` }
    : loader.fills || options
      ? undefined
      : { read, path: '' };
  return loader.gives === 'holder' && member.kind === 'to-many' ? link : targetOf(link, origin);
}

/** A function that calls itself with what it has just loaded makes a query at each level. */
export function noteRecursion(causes: Cause[], span: Span, walk: Walk): void {
  for (const cause of causes)
    if (cause.kind === 'read' && cause.repeat)
      walk.usage.repeatedQueries.push({
        ...cause.repeat,
        provenance: undefined,
        rewrite: undefined,
        loop: { span },
        concurrent: false,
      });
}

/** Fetches an entity again, with whatever relations. */
export function reload(given: Held, orm: string, call: Call, walk: Walk): Held {
  const row = resolve(given, walk);
  if (row?.kind === 'row') noteQuery(newRead(call.span, row.entity, orm), call, walk);
  return void escape(row, walk);
}

/** MikroORM's `em.populate(entities, hints)`. */
export function populate(orm: string, call: Call, walk: Walk): Held {
  const [given, hints] = call.args;
  if (given?.kind === 'link') return void escape(given, walk);
  const value = resolve(given, walk);
  const row = value?.kind === 'row' ? value : resolve(itemOf(value, walk), walk);
  if (row?.kind !== 'row') return void escape(value, walk);
  const context = {
    orm,
    option: call.name.value,
    role: 'load',
    read: row.origin?.read,
    isChecked: walk.outside.ormOf(row.entity) === orm,
  } as const;
  const before = row.origin?.read.loads?.size;
  readPaths(hints, row.entity, context, walk, row.origin?.path);
  const loadsMore =
    before !== undefined &&
    (row.origin?.read.loads?.size ?? 0) > before &&
    row.origin?.read.escapedAt === undefined;
  if (value?.kind === 'row' && loadsMore)
    noteRepeat(
      newRead(call.span, row.entity, orm),
      { span: call.name.span, entity: row.entity, method: call.name.value },
      walk.causesSince(call.mark),
      walk,
    );
  return value;
}
