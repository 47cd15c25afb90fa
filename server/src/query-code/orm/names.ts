import type { Span } from '../../findings/finding';
import type { EntityId } from '../../model/member';
import type { OptionRole } from '../../orms/query-api';
import { argumentOf } from '../calls/arguments';
import type { PathMention } from '../summary/names';
import type { Read } from '../walk/reads';
import type { Held } from '../walk/values';
import type { Walk } from '../walk/walk';
import { apiOf } from './api';

export interface PathContext {
  orm: string;
  /** The option or method, by the user's name for it. */
  option: string;
  role: OptionRole | 'sql';
  /** The query that loads what the paths name, if they load. */
  read?: Pick<Read, 'loads' | 'selects' | 'isOpen' | 'takesPaths'>;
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
  if (span) mention(name, span, at, context, walk);
  const path = `${at.path}${name}.`;
  if (loads(context)) context.read?.loads?.add(path.slice(0, -1));
  if (context.role === 'select' && context.read) (context.read.selects ??= []).push(path.slice(0, -1));
  if (member?.kind === 'embed') return { entity: at.entity, prefix: `${at.prefix}${name}.`, path };
  return member?.target === undefined ? undefined : { entity: member.target, prefix: '', path };
}

export function mention(
  name: string,
  span: Span,
  { entity, prefix }: Position,
  context: PathContext,
  walk: Walk,
  isSkipped = false,
): void {
  const { role, orm, option, isChecked, isBuilder } = context;
  if (!isChecked) return;
  const accepts: PathMention['accepts'] = role === 'load' || role === 'include' ? 'relation' : 'member';
  const { loadsColumns, acceptsColumnNames } = apiOf(orm);
  const member = name === '' || isSkipped ? undefined : walk.outside.member(entity, prefix + name);
  const isRightKind = member?.kind !== 'column' || accepts === 'member' || loadsColumns;
  walk.names.paths.push({
    name,
    span,
    within: walk.frame.name,
    entity,
    prefix,
    accepts,
    option,
    fits: name === '' || isSkipped || (member !== undefined && isRightKind),
    mayBeColumn:
      role === 'sql' ||
      (accepts === 'member' && acceptsColumnNames === (isBuilder ? 'in-builders' : 'in-options')),
    isPassedOn: walk.replaying !== undefined,
  });
}

/** Notes that the function's caller decides some of a query's paths. */
export function noteOpenPaths(held: Held, context: PathContext): void {
  const hasSpreads = (held?.kind === 'array' || held?.kind === 'object') && held.spreads !== undefined;
  if (!context.read || !(hasSpreads || argumentOf(held))) return;
  context.read.isOpen = true;
  context.read.takesPaths ||= loads(context);
}
