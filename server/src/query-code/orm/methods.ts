import type { EntityId } from '../../model/member';
import type { Method } from '../../orms/query-api';
import { withMembers } from '../outside/overrides';
import { INSTANCE, UNKNOWN_ENTITY } from '../outside/shape';
import { guardOf } from '../summary/control';
import type { Call } from '../walk/calls';
import { escape } from '../walk/flow';
import { runCallback } from '../walk/functions';
import { resolve, step } from '../walk/resolve';
import { optionsOf, textOf, type Held, type Source } from '../walk/values';
import type { Walk } from '../walk/walk';
import { noteApi } from './api';
import { newBuilder } from './builder';
import { noteListsInSql } from './builder-sql';
import { callFinder, readArguments } from './finders';
import { populate, reload } from './loads';
import { applyScopes } from './scopes';
import { clauseOf, madeBy, noteStatement } from './statements';
import { makeRow, noteWrite, save, store } from './writes';

/** Acts out a method of a manager or a repository. Gives `false` for one that the project has replaced. */
export function callMethod(on: Source, method: Method, whole: Call, walk: Walk): Held | false {
  const { source, call } = withEntity(on, method, whole, walk);
  const { orm, via } = source;
  const entity = source.kind === 'repository' ? source.entity : undefined;
  const isOverridden = source.kind === 'repository' && source.overrides.includes(call.name.value);
  if (entity !== undefined && via) noteApi('function', via, orm, entity, walk);
  if (entity !== undefined && !isOverridden) noteApi('method', call.name, orm, entity, walk);
  if (isOverridden && method.does !== 'find') return false;

  switch (method.does) {
    case 'find':
      return callFinder(source, entity ?? UNKNOWN_ENTITY, method, isOverridden, call, walk);
    case 'change': {
      const making = madeBy(source, call, walk);
      const { read } = readArguments(orm, entity ?? UNKNOWN_ENTITY, method.args, call, walk);
      return void noteStatement('write', read, making, call, walk);
    }
    case 'write':
    case 'begin':
    case 'sql':
      noteWrite(method.does === 'sql' ? kindOfSql(call.args[0]) : method.does, source, entity, call, walk);
      if (method.does === 'sql') noteListsInSql(call, walk);
      return void call.args.forEach((arg) => escape(arg, walk));
    case 'flush':
      // After an inner loop that made the changes, it writes a batch.
      noteWrite('flush', source, entity, call, walk).isBatch = walk.writingLoops.has(walk.loops.at(-1));
      return undefined;
    case 'create': {
      if (method.stores === 'now') noteWrite('write', source, entity, call, walk);
      if (!entity) return void call.args.forEach((arg) => escape(arg, walk));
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
    case 'populate':
      return populate(orm, call, walk);
    case 'reload':
      return reload(call.args[0], orm, call, walk);
    case 'builder':
      return { ...newBuilder(orm, entity, textOf(call.args[0])), source, clauses: [clauseOf(call, walk)] };
    case 'scope':
    case 'unscoped':
      return (
        source.kind === 'repository' && applyScopes(source, method.does === 'scope' ? call.args : [], walk)
      );
    case 'extend':
      return source.kind === 'repository' && extend(source, resolve(call.args[0], walk));
    case 'repository':
      return source.kind === 'repository' && { ...source, via: undefined, madeIn: undefined };
    case 'manager':
      for (const arg of call.args) escape(arg, walk);
      return method.isNew
        ? { kind: 'manager', orm, via, madeIn: walk.loops.at(-1) }
        : { kind: 'manager', orm, via, madeIn: source.madeIn, isTransaction: source.isTransaction };
    case 'transaction': {
      noteWrite('begin', source, undefined, call, walk);
      const callback = call.args.find((arg) => arg?.kind === 'function');
      if (!callback) return void call.args.forEach((arg) => escape(arg, walk));
      const args: Held[] = method.passesManager ? [{ kind: 'manager', orm, isTransaction: true }] : [];
      walk.guards.push(guardOf('transaction'));
      const result = runCallback(callback, args, call, walk);
      walk.guards.pop();
      return result;
    }
  }
}

/** A manager that is given an entity first acts as that entity's repository. */
function withEntity(
  source: Source,
  { does }: Method,
  call: Call,
  walk: Walk,
): { source: Source; call: Call } {
  const needsEntity = does === 'repository' || (source.kind === 'manager' && /^(?:find|change)$/.test(does));
  const mayTakeEntity = source.kind === 'manager' && /^(?:create|builder|save|write)$/.test(does);
  const [first, ...args] = call.args;
  const named = needsEntity || mayTakeEntity ? entityOf(first, walk) : undefined;
  const isGeneric = needsEntity || (mayTakeEntity && does === 'builder' && first?.kind === 'unresolved');
  if (named === undefined && !isGeneric) return { source, call };
  const { orm, via, madeIn, isTransaction } = source;
  const entity = named ?? UNKNOWN_ENTITY;
  // A project's own `getRepository` may take the entity anywhere.
  const of = named === undefined ? (does === 'repository' ? call.args : [first]) : undefined;
  const entityCauses = of && call.argCauses.slice(0, of.length).at(-1);
  return {
    source: {
      kind: 'repository',
      orm,
      entity,
      isClass: false,
      overrides: [],
      via,
      madeIn,
      isTransaction,
      of,
      entityCauses,
    },
    call: { ...call, args },
  };
}

/** SQL that is out of sight counts as a write, which no rule reports. */
function kindOfSql(sql: Held): 'find' | 'write' {
  const reads = (option: Held): boolean => {
    const text =
      option?.kind === 'template' ? option.parts.map(({ value }) => value).join(' ') : (textOf(option) ?? '');
    return (
      /^[\s(]*(?:select|with)\b[^]*\bfrom\b/i.test(text) &&
      !/\b(?:insert\s+into|delete\s+from|update\s)/i.test(text)
    );
  };
  return optionsOf(sql).every(reads) ? 'find' : 'write';
}

function extend(repository: Extract<Source, { kind: 'repository' }>, by: Held): Source {
  if (by?.kind !== 'object') return withMembers(repository, [], false);
  const extended = { ...withMembers(repository, [...by.entries.keys()], by.complete), extension: by };
  for (const { value } of by.entries.values()) if (value?.kind === 'function') value.self = extended;
  return extended;
}

function entityOf(arg: Held, walk: Walk): EntityId | undefined {
  const name = textOf(arg);
  if (name !== undefined) return walk.outside.entityNamed(name);
  const model = resolve(arg, walk);
  return model?.kind === 'repository' && model.isClass ? model.entity : undefined;
}
