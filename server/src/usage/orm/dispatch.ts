import ts from 'typescript';
import { unwrap } from '../../facts/extract/extraction';
import type { EntityId } from '../../model/member';
import type { Method } from '../../orms/query-api';
import { ormOfModule, orms } from '../../orms/registry';
import { API_METHODS, LOOKS_LIKE_SOURCE, SERVICE } from '../candidates';
import type { Call } from '../walk/calls';
import { escape } from '../walk/flow';
import { runCallback } from '../walk/functions';
import { noteUsedAsList } from '../walk/loops';
import { importOf, resolve, resolveEntity, resolveOwner } from '../walk/resolve';
import { textOf, type Held, type Source } from '../walk/values';
import type { Walk } from '../walk/walk';
import { apiOf, noteApi } from './api';
import { callBuilder, newBuilder } from './builder';
import { callFinder, readArguments } from './finders';
import { callOnRelation, callOnRow, populate } from './loads';
import { applyScopes } from './scopes';
import { flush, makeRow, save, store } from './writes';

/** What a manager is called where its type is out of sight. It must also be given an entity. */
const MANAGER_NAME = /^(?:t?em|trx|tx|manager)$|[a-z]Em$|[eE]ntityManager$/;

/** Gives `false` for a call that is not an ORM's. */
export function callOrm(
  held: Held,
  callee: ts.PropertyAccessExpression,
  call: Call,
  walk: Walk,
): Held | false {
  if (held?.kind === 'builder') return callBuilder(held, callee, call, walk);
  if (held?.kind === 'link') return callOnRelation(held, callee, call, walk);
  if (held?.kind === 'row') return callOnRow(held, call, walk);
  const name = call.name.value;
  if (!API_METHODS.has(name) || isOfService(held, nameOfReceiver(callee.expression))) return false;
  // Only an entity's class is worth resolving for a static call, unless it has the look of a shared repository.
  const isClassName =
    held?.kind === 'unresolved' &&
    held.root.kind === 'name' &&
    held.steps.length === 0 &&
    /^\p{Lu}/u.test(held.root.name) &&
    !/Repo|Source|Manager|Model|ORM/i.test(held.root.name);
  const receiver = isClassName ? resolveEntity(held, walk) : resolve(held, walk);
  if (receiver?.kind === 'row') return callOnRow(receiver, call, walk);
  if (receiver?.kind === 'manager' || receiver?.kind === 'repository') {
    const { methods, activeRecord } = apiOf(receiver.orm);
    const method = methods.get(name);
    return method && (activeRecord || !('isClass' in receiver && receiver.isClass))
      ? callMethod(receiver, method, call, walk)
      : false;
  }
  if (held?.kind === 'unresolved' && !receiver) {
    const link = linkOf(held, callee.expression, walk);
    if (link) return callOnRelation(link, callee, call, walk);
  }
  return callOnUnknown(receiver, callee.expression, call, walk);
}

/** A relation of a value that is only declared, as in `team.members.load()` on a parameter. */
function linkOf(
  { root, steps }: Extract<Held, { kind: 'unresolved' }>,
  node: ts.Expression,
  walk: Walk,
): Extract<Held, { kind: 'link' }> | undefined {
  const name = steps.at(-1);
  const row =
    name === undefined
      ? undefined
      : resolveOwner({ kind: 'unresolved', root, steps: steps.slice(0, -1) }, name, 'any', walk);
  const member =
    row?.kind === 'row' && name !== undefined ? walk.outside.member(row.entity, name) : undefined;
  return row?.kind === 'row' && member?.target
    ? { kind: 'link', row, member, span: walk.span(node) }
    : undefined;
}

/** An entity among the arguments shows that the call is an ORM's, or a thin wrapper of it. */
function callOnUnknown(receiver: Held, node: ts.Expression, call: Call, walk: Walk): Held | false {
  const name = call.name.value;
  const givesRepository = orms.some(({ queries }) => queries.methods.get(name)?.does === 'repository');
  const written = nameOfReceiver(node);
  const mayBeManager = !receiver && MANAGER_NAME.test(written);
  if (!givesRepository && !mayBeManager) return false;
  const model = call.args
    .slice(0, givesRepository ? undefined : 1)
    .map((arg) => (arg?.kind === 'self' || isName(arg) ? resolveEntity(arg, walk) : undefined))
    .find((arg) => arg?.kind === 'repository');
  const orm = model?.orm ?? (mayBeManager ? walk.managers.get(written) : undefined);
  const method = orm === undefined ? undefined : apiOf(orm).methods.get(name);
  if (orm === undefined || !method) return false;
  if (mayBeManager) walk.managers.set(written, orm);
  return callMethod(
    { kind: 'manager', orm },
    method,
    givesRepository && model ? { ...call, args: [model] } : call,
    walk,
  );
}

/** A service, or something in one that does not sound like a repository, is not worth the parsing of its file. */
function isOfService(held: Held, name: string): boolean {
  if (held?.kind !== 'unresolved') return false;
  return !LOOKS_LIKE_SOURCE.test(name) && [name, ...held.steps].some((each) => SERVICE.test(each));
}

function nameOfReceiver(node: ts.Expression): string {
  const code = unwrap(node);
  return ts.isIdentifier(code) ? code.text : ts.isPropertyAccessExpression(code) ? code.name.text : '';
}

function isName(held: Held): boolean {
  return held?.kind === 'unresolved' && held.root.kind === 'name';
}

/** A function that an ORM exports. One that it has no other meaning for makes a condition, as `In` does. */
export function callOrmFunction(callee: Held, call: Call, walk: Walk): Held | false {
  const imported = importOf(callee, walk);
  const orm = imported && ormOfModule(imported.module);
  if (!orm) return false;
  const method = orm.queries.functions.get(imported.name);
  if (method)
    return callMethod(
      { kind: 'manager', orm: orm.name, via: { ...call.name, value: imported.name } },
      method,
      call,
      walk,
    );
  if (imported.name === 'init') return { kind: 'manager', orm: orm.name };
  for (const arg of call.args) escape(arg, walk);
  const [first] = call.node.arguments ?? [];
  if (first && /^(?:In|Any)$/.test(imported.name)) noteUsedAsList(first, walk);
  return imported.name === 'Equal' ? undefined : { kind: 'operator' };
}

function entityOf(arg: Held, walk: Walk): EntityId | undefined {
  const name = textOf(arg);
  if (name !== undefined) return walk.outside.entityNamed(name);
  const model = resolve(arg, walk);
  return model?.kind === 'repository' && model.isClass ? model.entity : undefined;
}

function callMethod(source: Source, method: Method, whole: Call, walk: Walk): Held | false {
  const { orm, via } = source;
  const takesEntity = /^(?:find|change|create|builder|repository|save)$/.test(method.does);
  const named =
    source.kind === 'manager' || method.does === 'repository'
      ? takesEntity
        ? entityOf(whole.args[0], walk)
        : undefined
      : undefined;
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
      const row = makeRow(entity, call.args, call, walk);
      if (method.stores) store(row, call.span, walk);
      return call.args[0]?.kind === 'array' || call.args[0]?.kind === 'list' ? undefined : row;
    }
    case 'save':
      return save(source, entity, call.args[0], method.writes, call, walk);
    case 'wrap':
      return call.args[0];
    case 'flush':
      return void flush(source, call, walk);
    case 'populate':
      return populate(orm, call, walk);
    case 'builder':
      return newBuilder(orm, entity, textOf(call.args[0]));
    case 'scope':
    case 'unscoped':
      return (
        source.kind === 'repository' && applyScopes(source, method.does === 'scope' ? call.args : [], walk)
      );
    case 'extend':
      for (const { value } of call.args[0]?.kind === 'object' ? call.args[0].entries.values() : [])
        if (value?.kind === 'function') value.self ??= source;
      return source;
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
