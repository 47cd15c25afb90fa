import type { EntityId } from '../../model/member';
import { UNKNOWN_ENTITY } from '../outside/shape';
import { resolve } from '../walk/resolve';
import { isNothing, optionsOf, type Held } from '../walk/values';
import type { Walk } from '../walk/walk';
import { apiOf } from './api';
import { loseSight, noteOpenPaths, readName, type PathContext, type Position } from './names';
import { readPaths } from './paths';

const NAMING = ['association', 'as', 'model'];

/** Reads an include: a model, an alias, an object with either, or a list of these. */
export function readIncludes(
  held: Held,
  entity: EntityId,
  path: string,
  context: PathContext,
  walk: Walk,
  within: Held[] = [],
): void {
  if (within.includes(held)) return loseSight(context);
  for (const option of optionsOf(held)) {
    noteOpenPaths(option, context);
    const value = resolve(option, walk);
    if (isNothing(value) && !(value?.kind === 'constant' && value.value === '')) continue;
    if (value?.kind === 'array') {
      if (!value.complete) loseSight(context);
      for (const item of value.items) readIncludes(item, entity, path, context, walk, [...within, held]);
      continue;
    }
    const entry = (name: string): Held =>
      value?.kind === 'object' ? value.entries.get(name)?.value : undefined;
    const model = resolve(entry('model'), walk);
    // An alias that cannot be read still decides which relation is meant.
    const key = value?.kind === 'object' ? NAMING.find((name) => value.entries.has(name)) : undefined;
    const isOpen = key === 'model' && value?.kind === 'object' && !value.complete;
    const next = enter(
      isOpen ? model : value?.kind === 'object' ? entry(key ?? 'as') : option,
      { entity, prefix: '', path },
      context,
      walk,
    );
    // A scoped model brings includes of its own.
    const isScoped = entry('model')
      ? model?.kind !== 'repository' || model.scopes === 'unknown'
      : value?.kind === 'repository' && value.scopes === 'unknown';
    if (!next || isScoped || (value?.kind === 'object' && !value.complete)) loseSight(context);
    if (!next || value?.kind !== 'object') continue;
    for (const [name, { value: inner }] of value.entries) {
      const role = apiOf(context.orm).options.get(name);
      if (role === 'include') readIncludes(inner, next.entity, next.path, context, walk, [...within, held]);
      else if (role === 'where' || role === 'select')
        readPaths(inner, next.entity, { ...context, role, option: name, read: undefined }, walk);
    }
  }
}

function enter(written: Held, at: Position, context: PathContext, walk: Walk): Position | undefined {
  const named = resolve(written, walk);
  if (named?.kind === 'constant' && typeof named.value === 'string')
    return readName(named.value, named.span, at, context, walk);
  if (named?.kind !== 'repository') return undefined;
  const [only, another] = walk.outside.relationsTo(at.entity, named.entity);
  const node = written?.kind === 'unresolved' || written?.kind === 'self' ? written.node : undefined;
  if (node && context.isChecked && named.entity !== UNKNOWN_ENTITY && !walk.replaying)
    walk.names.models.push({
      ...walk.site(walk.token(node)),
      entity: at.entity,
      model: named.entity,
      fits: only !== undefined,
    });
  return only !== undefined && another === undefined
    ? readName(only, undefined, at, context, walk)
    : undefined;
}
