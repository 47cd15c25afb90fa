import type { Span } from '../../findings/finding';
import type { EntityId } from '../../model/member';
import type { OptionRole } from '../../orms/query-api';
import type { MemberOutline } from '../outside/entities';
import type { PathMention } from '../path-mention';
import type { Read } from '../walk/events';
import type { Walk } from '../walk/walk';
import { apiOf } from './api';

export interface PathContext {
  orm: string;
  /** The option or method, by the user's name for it. */
  option: string;
  role: OptionRole | 'sql';
  /** The query that loads what the paths name, if they load. */
  read?: Pick<Read, 'loads'>;
  isChecked: boolean;
  isBuilder?: boolean;
}

/** A place in the entity graph, reached from a query's entity by `path`. Both strings are empty or end in a dot. */
export interface Position {
  entity: EntityId;
  /** The embeds entered in that entity. */
  prefix: string;
  path: string;
}

export const NAME = /^[\p{ID_Continue}$]*$/u;

export function loads({ role }: PathContext): boolean {
  return role === 'load' || role === 'include' || role === 'select-and-load';
}

export function loseSight(context: PathContext): void {
  if (context.read && loads(context)) context.read.loads = undefined;
}

/** Gives where the path ends, if that is in an entity. */
export function readDotted(
  text: string,
  span: Span | undefined,
  start: Position,
  context: PathContext,
  walk: Walk,
): Position | undefined {
  let [at, offset]: [Position | undefined, number] = [start, 0];
  for (const part of text.split('.')) {
    // MikroORM's `books:ref`.
    const name = part.replace(/:\w*$/, '');
    if (!at || name.startsWith('$') || !NAME.test(name)) return void (at && loseSight(context));
    const from = span && span.start + offset;
    at = readName(
      name,
      span && from !== undefined ? { ...span, start: from, end: from + name.length } : undefined,
      at,
      context,
      walk,
    );
    offset += part.length + 1;
  }
  return at;
}

/** Notes one name of a path, and steps through it. */
export function readName(
  name: string,
  span: Span | undefined,
  at: Position,
  context: PathContext,
  walk: Walk,
): Position | undefined {
  const member = name === '' ? undefined : walk.outside.member(at.entity, at.prefix + name);
  const found = span && mention(name, span, at, context, walk);
  if (found && name !== '' && isStray(member, found, context)) {
    const place = context.isBuilder ? 'in-builders' : 'in-options';
    const mayBeColumn =
      context.role === 'sql' ||
      (found.accepts === 'member' && apiOf(context.orm).acceptsColumnNames === place);
    walk.usage.strayNames.push({ ...found, within: walk.frame.name, option: context.option, mayBeColumn });
  } else if (found) walk.fitting.add(found.span.start);
  const path = `${at.path}${name}.`;
  if (loads(context)) context.read?.loads?.add(path.slice(0, -1));
  if (member?.kind === 'embed') return { entity: at.entity, prefix: `${at.prefix}${name}.`, path };
  return member?.target === undefined ? undefined : { entity: member.target, prefix: '', path };
}

function isStray(member: MemberOutline | undefined, { accepts }: PathMention, { orm }: PathContext): boolean {
  return !member || (member.kind === 'column' && accepts === 'relation' && !apiOf(orm).loadsColumns);
}

export function mention(
  name: string,
  span: Span,
  { entity, prefix }: Position,
  { role, isChecked }: PathContext,
  walk: Walk,
): PathMention | undefined {
  // In a followed call the entity is that of one caller among others.
  if (!isChecked || walk.isFollowing) return undefined;
  const found: PathMention = {
    name,
    span,
    entity,
    prefix,
    accepts: role === 'load' || role === 'include' ? 'relation' : 'member',
  };
  walk.usage.mentions.push(found);
  return found;
}
