import ts from 'typescript';
import { unwrap } from '../../facts/extract/extraction';
import { ormOfModule, orms } from '../../orms/registry';
import { noteUse } from '../calls/arguments';
import { RESULT, UNKNOWN_ENTITY } from '../outside/shape';
import { API_METHODS } from '../project/candidates';
import { noteUsedAsList } from '../walk/batches';
import type { Call } from '../walk/calls';
import { escape } from '../walk/flow';
import { importOf, resolve, resolveEntity, step } from '../walk/resolve';
import { isSameSource, optionsOf, type Held, type Source } from '../walk/values';
import type { Walk } from '../walk/walk';
import { apiOf } from './api';
import { callBuilder } from './builder';
import { declaredRelation } from './declared-relations';
import { callOnRelation, callOnRow } from './entity-calls';
import { callMethod } from './methods';

/** What a manager is called where its type is out of sight. It must also be given an entity. */
const MANAGER_NAME = /^(?:t?em|trx|tx|manager)$|[a-z]Em$|[eE]ntityManager$/;

const REPOSITORY_GETTERS = new Set(
  orms.flatMap(({ queries }) =>
    [...queries.methods].flatMap(([name, { does }]) => (does === 'repository' ? name : [])),
  ),
);

const BUILDER_METHODS = new Set(orms.flatMap(({ queries }) => [...queries.builderMethods.keys()]));
const ACCESSOR = new RegExp(
  `^(?:${orms.flatMap(({ queries }) => [...queries.accessors.keys()]).join('|')})\\p{Lu}`,
  'u',
);

/** Gives `false` for a call that is not an ORM's. */
export function callOrm(
  held: Held,
  callee: ts.PropertyAccessExpression,
  call: Call,
  walk: Walk,
): Held | false {
  if (held?.kind === 'builder') return callBuilder(held, call, walk);
  if (held?.kind === 'link') return callOnRelation(held, callee, call, walk);
  if (held?.kind === 'row') return callOnRow(held, call, walk);
  const name = call.name.value;
  if (!API_METHODS.has(name) && !BUILDER_METHODS.has(name)) {
    const row =
      held?.kind === 'unresolved' && ACCESSOR.test(name) && held.argument ? resolve(held, walk) : undefined;
    return row?.kind === 'row' && callOnRow(row, call, walk);
  }
  // Only an entity's class is worth resolving for a static call, unless it has the look of a shared repository.
  const isClassName =
    held?.kind === 'unresolved' &&
    held.root.kind === 'name' &&
    held.steps.length === 0 &&
    /^\p{Lu}/u.test(held.root.name) &&
    !/Repo|Source|Manager|Model|ORM/i.test(held.root.name);
  const receiver = isClassName ? resolveEntity(held, walk) : resolveSource(held, walk);
  if (receiver?.kind === 'builder') {
    noteUse(held, 'escaped', walk);
    return callBuilder(receiver, call, walk);
  }
  if (!API_METHODS.has(name)) return false;
  if (receiver?.kind === 'row') return callOnRow(receiver, call, walk);
  if (receiver?.kind === 'manager' || receiver?.kind === 'repository') {
    const { methods, activeRecord } = apiOf(receiver.orm);
    const method = methods.get(name);
    return method && (activeRecord || !('isClass' in receiver && receiver.isClass))
      ? callMethod(withCauses(receiver, call), method, call, walk)
      : false;
  }
  if (held?.kind === 'unresolved' && !receiver) {
    const link = declaredRelation(held, walk.span(callee.expression), walk);
    if (link) return callOnRelation(link, callee, call, walk);
  }
  return callOnUnknown(held, receiver, nameOfReceiver(callee.expression), call, walk);
}

/** An entity among the arguments shows that the call is an ORM's, or a thin wrapper of it. */
function callOnUnknown(held: Held, receiver: Held, written: string, call: Call, walk: Walk): Held | false {
  const name = call.name.value;
  const isGetter = REPOSITORY_GETTERS.has(name);
  const mayBeManager = !receiver && MANAGER_NAME.test(written);
  if (!isGetter && !mayBeManager) return false;
  const model = call.args
    .slice(0, isGetter ? undefined : 1)
    .map((arg) => (arg?.kind === 'self' || isName(arg) ? resolveEntity(arg, walk) : undefined))
    .find((arg) => arg?.kind === 'repository');
  const declared = isGetter && !model ? resolve(step(step(held, name), RESULT), walk) : undefined;
  if (declared?.kind === 'repository')
    return declared.entity === UNKNOWN_ENTITY
      ? { ...declared, of: call.args, entityCauses: call.argCauses.at(-1) }
      : declared;
  const orm =
    model?.orm ?? (mayBeManager ? (walk.managers.get(written) ?? soleOrmWith(name, written)) : undefined);
  const method = orm === undefined ? undefined : apiOf(orm).methods.get(name);
  if (orm === undefined || !method) return false;
  if (mayBeManager) walk.managers.set(written, orm);
  return callMethod(
    { kind: 'manager', orm },
    method,
    isGetter && model ? { ...call, args: [model] } : call,
    walk,
  );
}

function withCauses(source: Source, { receiverCauses }: Call): Source {
  const isGeneric = source.kind === 'repository' && source.entity === UNKNOWN_ENTITY && !source.entityCauses;
  return isGeneric ? { ...source, entityCauses: receiverCauses } : source;
}

/** `manager ?? this.manager` is a manager. */
function resolveSource(held: Held, walk: Walk): Held {
  if (held?.kind !== 'either') return resolve(held, walk);
  const [first, ...others] = optionsOf(held).flatMap((option) =>
    option?.kind === 'unresolved' ? (resolve(option, walk) ?? []) : [],
  );
  const isSource = first?.kind === 'manager' || first?.kind === 'repository';
  return isSource && others.every((other) => isSameSource(first, other)) ? first : undefined;
}

/** `em.flush()` needs no entity to be told. */
function soleOrmWith(method: string, receiver: string): string | undefined {
  const found =
    receiver === 'em' ? orms.find(({ queries }) => queries.methods.get(method)?.does === 'flush') : undefined;
  return found?.name;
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
  // A project's own `getRepository(Stop)` wraps the ORM's.
  if (!orm)
    return REPOSITORY_GETTERS.has(call.name.value) && callOnUnknown(undefined, undefined, '', call, walk);
  const method = orm.queries.functions.get(imported.name);
  if (method)
    return callMethod(
      { kind: 'manager', orm: orm.name, via: { ...call.name, value: imported.name } },
      method,
      call,
      walk,
    );
  for (const arg of call.args) escape(arg, walk);
  const [first] = call.argNodes;
  const operator = orm.queries.operatorFunctions.get(imported.name);
  if (first && operator === 'list') noteUsedAsList(first, walk);
  return operator === 'equal' ? undefined : { kind: 'operator', name: imported.name };
}
