import type { Written } from '../../model/member';
import { argumentOf } from '../calls/arguments';
import { ITEM, UNKNOWN_ENTITY } from '../outside/shape';
import type { Step } from '../summary/steps';
import { escape } from '../walk/flow';
import { memberOf } from '../walk/members';
import type { Read } from '../walk/reads';
import { below } from '../walk/resolve';
import { childrenOf, type Held, type Link, type Origin, type Row } from '../walk/values';
import type { Walk } from '../walk/walk';
import { apiOf, hasIdentityMap, STATE_PROPERTIES } from './api';
import { useRelation } from './relation-uses';

export function memberOfRow(row: Row, name: Written<string>, walk: Walk): Held {
  const member = walk.outside.member(row.entity, name.value);
  if (!member) {
    // Of an unknown entity, any such name may be a relation that is about to be loaded.
    const mayBeRelation = row.entity === UNKNOWN_ENTITY && walk.outside.isRelationName(name.value, 'any');
    if (mayBeRelation || STATE_PROPERTIES.has(name.value)) escape(row, walk);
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
    return memberOf(open(link, walk, isOptional), name, false, walk);
  }
  const rows = needsLoading(link, name.value, walk) ? open(link, walk) : undefined;
  if (wrappers.unwrappers.includes(name.value)) return rows;
  return kind === 'to-many'
    ? undefined
    : memberOf(rows ?? { kind: 'row', entity: target, via: link }, name, false, walk);
}

export function wrappersOf({ row }: Link, walk: Walk): ReturnType<typeof apiOf>['wrappers'] {
  const orm = row.origin?.read.orm ?? walk.outside.ormOf(row.entity);
  return orm === undefined ? undefined : apiOf(orm).wrappers;
}

export function pathOf({ row, member }: Link): string {
  return `${row.origin?.path ?? ''}${member.path}`;
}

/** Whether the query in sight certainly left the relation out, as things stood at `time`. */
export function isUnloaded(link: Link, time = Infinity): boolean {
  const {
    row: { origin },
    member,
  } = link;
  if (!origin?.read.loads || member.preset) return false;
  const { loads, escapedAt } = origin.read;
  const path = pathOf(link);
  return (
    !(escapedAt !== undefined && escapedAt < time) &&
    !loads.has(path) &&
    !isFilled(origin.read, path) &&
    !isEager(link)
  );
}

export function isFilled({ filled }: Read, path: string): boolean {
  for (const each of filled) if (each === path || (each.endsWith('.') && path.startsWith(each))) return true;
  return false;
}

function isEager({ row: { origin }, member }: Link): boolean {
  const eager = origin?.read.eager;
  return member.eager && (eager === 'all' || (eager === 'nested' && origin?.path !== ''));
}

/** With an identity map, any earlier query may have loaded the very same rows. */
export function mayBeInMemory({ row, member }: Link, walk: Walk): boolean {
  const read = row.origin?.read;
  if (!read || !hasIdentityMap(read.orm)) return false;
  const { made, reads } = walk;
  if (made.has(row.entity) || (member.kind === 'to-one' && made.has(member.target ?? ''))) return true;
  const others = reads.filter((other) => other !== read);
  const namesIt = (path: string): boolean => path === member.path || path.endsWith(`.${member.path}`);
  if (others.some(({ loads }) => !loads || [...loads].some(namesIt))) return true;
  if (walk.steps.some((step) => step.at !== read.at && warms(step, member, walk))) return true;
  if (member.kind === 'to-many') return false;
  // What a query is narrowed by is usually at hand, and so is the entity that it came through.
  const isNarrowedBy = !read.conditions || read.conditions.equal.includes(member.path);
  return isNarrowedBy || row.origin?.path !== '' || others.some(({ entity }) => entity === member.target);
}

/** Whether a step calls a function that loads a relation, or the rows that a to-one points at. */
function warms(step: Step, { path, kind, target }: Link['member'], walk: Walk): boolean {
  if (step.kind !== 'call' || step.callee === undefined) return false;
  const names = walk.contractOf(step.callee)?.warms ?? [];
  return names.some((name) => name === path || (kind === 'to-one' && name === target));
}

/** Relies on a relation's being loaded, unless by `?.`, and gives its rows or its row. */
export function open(link: Link, walk: Walk, isOptional = false): Held {
  useRelation(link, isOptional ? 'optional' : 'read', walk);
  return rowsOfLink(link);
}

export function rowsOfLink(link: Link): Held {
  const [child, another] = link.member.kind === 'to-one' ? childrenOf(link) : [];
  // A relation may be assigned itself.
  if (child && !another) return child.kind === 'link' ? targetOf(link, undefined) : child;
  const origin = link.row.origin;
  const path = pathOf(link);
  // A default scope may load more below an eager relation than is in sight.
  const isFromQuery =
    origin && !isEager(link) && !origin.read.filled.has(path) && origin.read.loads?.has(path);
  return targetOf(link, isFromQuery ? { read: origin.read, path: `${path}.` } : undefined);
}

export function targetOf(link: Link, origin: Origin | undefined): Held {
  const { target: entity, kind } = link.member;
  if (entity === undefined) return undefined;
  const argument = argumentOf(link);
  if (kind !== 'to-many') return { kind: 'row', entity, origin, argument, via: link };
  return {
    kind: 'list',
    item: { kind: 'row', entity, origin, argument: below(argument, ITEM) },
    argument,
    whole: link,
  };
}

/** Whether a property or method of a relation needs it loaded. The empty name is for iterating over it. */
export function needsLoading(link: Link, name: string, walk: Walk): boolean {
  const wrappers = wrappersOf(link, walk);
  if (!wrappers || name === '' || wrappers.unwrappers.includes(name)) return true;
  if (link.member.kind === 'to-many') return wrappers.readers.includes(name);
  // An unloaded reference knows its key, and nothing else.
  return walk.outside.member(link.member.target ?? '', name)?.primary === false;
}
