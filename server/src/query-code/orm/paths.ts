import type { EntityId } from '../../model/member';
import { RESULT } from '../outside/shape';
import { gapsIn } from '../walk/literals';
import { importOf, resolve } from '../walk/resolve';
import { isNothing, optionsOf, type Held, type ObjectLiteral } from '../walk/values';
import type { Walk } from '../walk/walk';
import { apiOf } from './api';
import {
  loads,
  loseSight,
  mention,
  NAME,
  noteOpenPaths,
  readDotted,
  readName,
  type PathContext,
  type Position,
} from './names';

export function readPaths(value: Held, entity: EntityId, context: PathContext, walk: Walk, path = ''): void {
  readTree(value, { entity, prefix: '', path }, context, walk, []);
}

/** Reads dotted strings, nested objects and arrays of either. */
function readTree(held: Held, at: Position, context: PathContext, walk: Walk, within: Held[]): void {
  // A literal may hold itself.
  if (within.includes(held)) return loseSight(context);
  const inner = [...within, held];
  for (const option of optionsOf(held)) {
    // In a condition, a relation's value is a key and no path.
    if (context.role !== 'where' || (at.path === '' && !isPlain(option))) noteOpenPaths(option, context);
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
      const isValue = context.role === 'where' || (context.role === 'order' && within.length > 0);
      if (!isValue && !mayStartWithTable(value.value, at, context, walk))
        readDotted(value.value, value.span, at, context, walk);
    } else if (!isNothing(value)) loseSight(context);
  }
}

/** Where names reach the database as they are, `Route.name` is a column after its table's alias. */
function mayStartWithTable(
  path: string,
  { entity }: Position,
  { role, orm }: PathContext,
  walk: Walk,
): boolean {
  const dot = path.indexOf('.');
  return (
    dot > 0 &&
    role === 'select' &&
    apiOf(orm).acceptsColumnNames === 'in-options' &&
    !walk.outside.member(entity, path.slice(0, dot))
  );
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
  for (const span of object.node ? gapsIn(object.node, walk) : []) mention('', span, at, context, walk);
  const { operatorKeys, skippedValues } = apiOf(context.orm);
  const skipped = context.role === 'sql' ? undefined : skippedValues[context.role];
  for (const [name, { key, value }] of object.entries) {
    if (operatorKeys.get(name) === 'combine') readTree(value, at, context, walk, within);
    if (name.startsWith('$') || !NAME.test(name)) continue;
    if (isWholeCondition(value, context) && !walk.outside.member(at.entity, at.prefix + name)) continue;
    if (value?.kind === 'constant' && skipped?.includes(value.value)) {
      if (key) mention(name, key, at, context, walk, true);
      continue;
    }
    const next = readName(name, key, at, isNothing(value) ? { ...context, read: undefined } : context, walk);
    const isLeaf = optionsOf(value).every((each) => each?.kind === 'constant' || each?.kind === 'check');
    if (next && !isLeaf) readTree(value, next, context, walk, within);
  }
}

function isPlain(held: Held): boolean {
  return held?.kind === 'unresolved' && held.root.kind === 'plain';
}

function isWholeCondition(held: Held, { orm }: PathContext): boolean {
  const isCall = held?.kind === 'unresolved' && held.steps.at(-1) === RESULT;
  const name = isCall ? held.steps.at(-2) : held?.kind === 'operator' ? held.name : undefined;
  return name !== undefined && apiOf(orm).wholeConditions.includes(name);
}
