import type { EntityId } from '../../model/member';
import type { Method } from '../../orms/query-api';
import { withMembers } from '../outside/overrides';
import { INSTANCE } from '../outside/shape';
import type { Call } from '../walk/calls';
import { escape } from '../walk/flow';
import { runCallback } from '../walk/functions';
import { resolve, step } from '../walk/resolve';
import { textOf, type Held, type Source } from '../walk/values';
import type { Walk } from '../walk/walk';
import { noteApi } from './api';
import { newBuilder } from './builder';
import { callFinder, readArguments } from './finders';
import { populate, reload } from './loads';
import { applyScopes } from './scopes';
import { flush, makeRow, save, store } from './writes';

/** Acts out a method of a manager or a repository. Gives `false` where its entity is unknown. */
export function callMethod(source: Source, method: Method, whole: Call, walk: Walk): Held | false {
  const { orm, via } = source;
  const takesEntity =
    method.does === 'repository' ||
    (source.kind === 'manager' && /^(?:find|change|create|builder|save)$/.test(method.does));
  const named = takesEntity ? entityOf(whole.args[0], walk) : undefined;
  const entity = named ?? (source.kind === 'repository' ? source.entity : undefined);
  const call = named === undefined ? whole : { ...whole, args: whole.args.slice(1) };
  const isOverridden = source.kind === 'repository' && source.overrides.includes(call.name.value);
  if (entity !== undefined && via) noteApi('function', via, orm, entity, walk);
  if (entity !== undefined && !isOverridden) noteApi('method', call.name, orm, entity, walk);
  if (isOverridden && method.does !== 'find') return false;

  switch (method.does) {
    case 'find':
      return entity === undefined ? false : callFinder(source, entity, method, isOverridden, call, walk);
    case 'change':
      return entity === undefined ? false : void readArguments(orm, entity, method.args, call, walk);
    case 'create': {
      if (entity === undefined) return false;
      const row = makeRow(entity, call.args, call, walk, !method.stores);
      if (method.stores) store(row, call.span, walk);
      return call.args[0]?.kind === 'array' || call.args[0]?.kind === 'list' ? undefined : row;
    }
    case 'save':
      return save(source, entity, call.args[0], method.writes, call, walk);
    case 'instance':
      return step(call.args[0], INSTANCE);
    case 'wrap':
      return call.args[0];
    case 'flush':
      return void flush(source, call, walk);
    case 'populate':
      return populate(orm, call, walk);
    case 'reload':
      return reload(call.args[0], orm, call, walk);
    case 'builder':
      return newBuilder(orm, entity, textOf(call.args[0]));
    case 'scope':
    case 'unscoped':
      return (
        source.kind === 'repository' && applyScopes(source, method.does === 'scope' ? call.args : [], walk)
      );
    case 'extend':
      return source.kind === 'repository' && extend(source, resolve(call.args[0], walk));
    case 'repository':
      return named === undefined
        ? false
        : { kind: 'repository', orm, entity: named, isClass: false, overrides: [] };
    case 'manager':
      for (const arg of call.args) escape(arg, walk);
      return { kind: 'manager', orm, via, madeIn: method.isNew ? walk.loops.at(-1) : source.madeIn };
    case 'transaction': {
      const callback = call.args.find((arg) => arg?.kind === 'function');
      if (!callback) return undefined;
      walk.guards.push({ causes: [], empty: [], nature: 'transaction' });
      const result = runCallback(callback, method.passesManager ? [{ kind: 'manager', orm }] : [], walk);
      walk.guards.pop();
      return result;
    }
  }
}

function extend(repository: Extract<Source, { kind: 'repository' }>, by: Held): Source {
  if (by?.kind !== 'object') return withMembers(repository, [], false);
  const extended = withMembers(repository, [...by.entries.keys()], by.complete);
  for (const { value } of by.entries.values()) if (value?.kind === 'function') value.self = extended;
  return extended;
}

function entityOf(arg: Held, walk: Walk): EntityId | undefined {
  const name = textOf(arg);
  if (name !== undefined) return walk.outside.entityNamed(name);
  const model = resolve(arg, walk);
  return model?.kind === 'repository' && model.isClass ? model.entity : undefined;
}
