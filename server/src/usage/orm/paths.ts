import type { Span } from '../../findings/finding';
import type { EntityId } from '../../model/member';
import type { OptionRole } from '../../orms/query-api';
import type { MemberOutline } from '../outside/entities';
import type { PathMention } from '../path-mention';
import type { Read } from '../walk/events';
import { gapsIn } from '../walk/literals';
import { importOf, resolve } from '../walk/resolve';
import { isNothing, optionsOf, type Held, type ObjectLiteral } from '../walk/values';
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
}

/** A place in the entity graph, reached from a query's entity by `path`. Both strings are empty or end in a dot. */
export interface Position {
  entity: EntityId;
  /** The embeds entered in that entity. */
  prefix: string;
  path: string;
}

const NAME = /^[\p{ID_Continue}$]*$/u;
/** Operators whose operands are conditions on the same entity. */
const COMBINATOR = /^\$(?:and|or|not|some|none|every)$/;

export function readPaths(value: Held, entity: EntityId, context: PathContext, walk: Walk, path = ''): void {
  readTree(value, { entity, prefix: '', path }, context, walk, []);
}

function loads({ role }: PathContext): boolean {
  return role === 'load' || role === 'include' || role === 'select-and-load';
}

export function loseSight(context: PathContext): void {
  if (context.read && loads(context)) context.read.loads = undefined;
}

/** Reads dotted strings, nested objects and arrays of either. */
function readTree(held: Held, at: Position, context: PathContext, walk: Walk, within: Held[]): void {
  // A literal may hold itself.
  if (within.includes(held)) return loseSight(context);
  const inner = [...within, held];
  for (const option of optionsOf(held)) {
    const value = loads(context) && importOf(option, walk) ? resolve(option, walk) : option;
    if (value?.kind === 'array') {
      if (!value.complete) loseSight(context);
      for (const item of value.items) {
        // Of a pair the first names the field; longer ones start with a model.
        const isPair = context.role === 'order-pairs' && item?.kind === 'array' && item.items.length <= 2;

        if (isPair) readTree(item.items[0], at, context, walk, inner);
        else if (item?.kind !== 'array') readTree(item, at, context, walk, inner);
      }
    } else if (value?.kind === 'object') {
      if (hasNamesAsKeys(context)) readObject(value, at, context, walk, inner);
      else loseSight(context);
    } else if (value?.kind === 'constant' && typeof value.value === 'string') {
      // In a condition a string is a value.
      if (context.role !== 'where' && (context.role !== 'order' || within.length === 0))
        readDotted(value.value, value.span, at, context, walk);
    } else if (!isNothing(value)) loseSight(context);
  }
}

/** Other objects hold settings, as in `attributes: { exclude }` and `populate: [{ field }]`. */
function hasNamesAsKeys({ role, orm }: PathContext): boolean {
  return role === 'where' || role === 'order' || (role !== 'order-pairs' && apiOf(orm).loadsByKeys);
}

function readObject(
  object: ObjectLiteral,
  at: Position,
  context: PathContext,
  walk: Walk,
  within: Held[],
): void {
  if (!object.complete) loseSight(context);
  for (const span of object.node && !walk.isFollowing ? gapsIn(object.node, walk) : [])
    mention('', span, at, context, walk);
  for (const [name, { key, value }] of object.entries) {
    if (COMBINATOR.test(name)) readTree(value, at, context, walk, within);
    if (name.startsWith('$') || !NAME.test(name)) continue;
    const next = readName(name, key, at, isNothing(value) ? { ...context, read: undefined } : context, walk);
    const isLeaf = optionsOf(value).every((each) => each?.kind === 'constant' || each?.kind === 'check');
    if (next && !isLeaf) readTree(value, next, context, walk, within);
  }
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
    const mayBeColumn =
      context.role === 'sql' || (found.accepts === 'member' && apiOf(context.orm).acceptsColumnNames);
    walk.usage.strayNames.push({ ...found, within: walk.frame.name, option: context.option, mayBeColumn });
  }
  const path = `${at.path}${name}.`;
  if (loads(context)) context.read?.loads?.add(path.slice(0, -1));
  if (member?.kind === 'embed') return { entity: at.entity, prefix: `${at.prefix}${name}.`, path };
  return member?.target === undefined ? undefined : { entity: member.target, prefix: '', path };
}

function isStray(member: MemberOutline | undefined, { accepts }: PathMention, { orm }: PathContext): boolean {
  return !member || (member.kind === 'column' && accepts === 'relation' && !apiOf(orm).loadsColumns);
}

function mention(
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
