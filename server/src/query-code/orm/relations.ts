import type { Written } from '../../model/member';
import type { Provenance, UnloadedUse } from '../usage';
import { escape } from '../walk/flow';
import { memberOf } from '../walk/members';
import { childrenOf, type Held, type Link, type Origin, type Row } from '../walk/values';
import type { Walk } from '../walk/walk';
import { apiOf, hasIdentityMap } from './api';

export function memberOfRow(row: Row, name: Written<string>, walk: Walk): Held {
  const member = walk.outside.member(row.entity, name.value);
  if (!member) {
    if (row.origin && apiOf(row.origin.read.orm).stateProperties.includes(name.value)) escape(row, walk);
    return undefined;
  }
  if (member.kind === 'column' || member.kind === 'embed')
    return { kind: member.kind === 'column' ? 'field' : 'embed', row, name };
  return member.target === undefined ? undefined : { kind: 'link', row, member, span: name.span };
}

export function memberOfLink(link: Link, name: Written<string>, isOptional: boolean, walk: Walk): Held {
  const { kind, target = '' } = link.member;
  const wrappers = wrappersOf(link, walk);
  if (!wrappers) {
    if (isOptional) noteTested(link);
    return memberOf(open(link, walk), name, false, walk);
  }
  if (wrappers.unwrappers.includes(name.value)) return open(link, walk);
  if (kind === 'to-many') return wrappers.readers.includes(name.value) ? void open(link, walk) : undefined;
  // An unloaded reference knows its key, and nothing else.
  const member = walk.outside.member(target, name.value);
  return memberOf(
    member && !member.primary ? open(link, walk) : { kind: 'row', entity: target, via: link },
    name,
    false,
    walk,
  );
}

export function wrappersOf({ row }: Link, walk: Walk): ReturnType<typeof apiOf>['wrappers'] {
  const orm = row.origin?.read.orm ?? walk.outside.ormOf(row.entity);
  return orm === undefined ? undefined : apiOf(orm).wrappers;
}

export function pathOf({ row, member }: Link): string {
  return `${row.origin?.path ?? ''}${member.path}`;
}

export function noteTested(link: Link): void {
  // A collection or a reference is there whether or not it is loaded.
  const read = link.row.origin?.read;
  if (read && !apiOf(read.orm).wrappers) read.tested.add(pathOf(link));
}

/** Whether the query in sight certainly left the relation out, as things stood at `time`. */
export function isUnloaded(link: Link, time = Infinity): boolean {
  const {
    row: { origin },
    member,
  } = link;
  if (!origin?.read.loads || member.preset) return false;
  const { loads, filled, escapedAt } = origin.read;
  const path = pathOf(link);
  return (
    !(escapedAt !== undefined && escapedAt < time) && !loads.has(path) && !filled.has(path) && !isEager(link)
  );
}

function isEager({ row: { origin }, member }: Link): boolean {
  const eager = origin?.read.eager;
  return member.eager && (eager === 'all' || (eager === 'nested' && origin?.path !== ''));
}

/** With an identity map, any earlier query may have loaded the very same rows. */
export function mayBeInMemory({ row, member }: Link, walk: Walk): boolean {
  const read = row.origin?.read;
  if (!read || !hasIdentityMap(read.orm)) return false;
  const { made } = walk.frame.run;
  if (made.has(row.entity) || (member.kind === 'to-one' && made.has(member.target ?? ''))) return true;
  const others = walk.frame.run.reads.filter((other) => other !== read && other.isFinder);
  const namesIt = (path: string): boolean => path === member.path || path.endsWith(`.${member.path}`);
  if (others.some(({ loads }) => !loads || [...loads].some(namesIt))) return true;
  if (member.kind === 'to-many') return false;
  // What a query is narrowed by is usually at hand, and so is the entity that it came through.
  const isNarrowedBy = !read.conditions || read.conditions.equal.includes(member.path);
  return isNarrowedBy || row.origin?.path !== '' || others.some(({ entity }) => entity === member.target);
}

export function provenanceOf(link: Link): Provenance | undefined {
  const read = link.row.origin?.read;
  return read?.isFinder ? { query: read.span, entity: read.entity, path: pathOf(link) } : undefined;
}

/** Relies on a relation's being loaded, and gives its rows or its row. */
export function open(link: Link, walk: Walk): Held {
  const [child, another] = link.member.kind === 'to-one' ? childrenOf(link) : [];
  if (child && !another) return child;
  const origin = link.row.origin;
  const path = pathOf(link);
  noteUnloaded(link, 'dereferenced', walk);
  // A default scope may load more below an eager relation than is in sight.
  const isFromQuery =
    origin && !isEager(link) && !origin.read.filled.has(path) && origin.read.loads?.has(path);
  return targetOf(link, isFromQuery ? { read: origin.read, path: `${path}.` } : undefined);
}

export function targetOf(link: Link, origin: Origin | undefined): Held {
  if (link.member.target === undefined) return undefined;
  const row: Row = { kind: 'row', entity: link.member.target, origin };
  return link.member.kind === 'to-many' ? { kind: 'list', item: row, whole: link } : { ...row, via: link };
}

export function noteReturned(link: Link, walk: Walk): void {
  if (wrappersOf(link, walk)) escape(link, walk);
  else if (walk.frame.outer === undefined) noteUnloaded(link, 'returned', walk);
}

function noteUnloaded(link: Link, use: UnloadedUse['use'], walk: Walk): void {
  const provenance = provenanceOf(link);
  const tested = link.row.origin?.read.tested;
  // In a followed call, a condition may be what keeps this caller from getting here.
  const isUncertain =
    walk.guards.length > (walk.frame.followedAt ?? Infinity) + walk.loops.length - walk.frame.loopDepth;
  if (!provenance || !tested || tested.has(provenance.path) || isUncertain || link.member.lazy) return;
  if (
    !isUnloaded(link) ||
    mayBeInMemory(link, walk) ||
    walk.outside.assignsItself(link.row.entity, link.member.path)
  )
    return;
  // Once is enough.
  tested.add(provenance.path);
  walk.usage.unloadedUses.push({
    ...walk.site(link.span),
    member: { entity: link.row.entity, path: link.member.path },
    provenance,
    use,
  });
}
