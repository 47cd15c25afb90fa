import type { EntityId } from '../../model/member';
import type { Argument, Method, OptionRole, Result } from '../../orms/query-api';
import { argumentOf } from '../calls/arguments';
import type { Call } from '../walk/calls';
import { escape } from '../walk/flow';
import { newRead, type Read } from '../walk/reads';
import { resolve } from '../walk/resolve';
import { isNothing, objectOf, optionsOf, type Held, type Source } from '../walk/values';
import type { Walk } from '../walk/walk';
import { apiOf, noteApi } from './api';
import { readIncludes } from './includes';
import { isSerializable } from './isolation';
import type { PathContext } from './names';
import { readPaths } from './paths';
import { noteScopeNames } from './scopes';
import { madeBy, noteFinderRun } from './statements';
import { readConditions } from './where';

/** A finder that also counts is there to give a page. */
export const PAGED: readonly Result[] = ['counted', 'page', 'cursor'];

/** A query being pieced together from its arguments. */
export interface Draft {
  read: Read;
  isRaw: boolean;
  /** Its names are checked: the entity is mapped for the ORM that is asked. */
  isChecked: boolean;
}

export function callFinder(
  source: Source,
  entity: EntityId,
  method: Extract<Method, { does: 'find' }>,
  isOverridden: boolean,
  call: Call,
  walk: Walk,
): Held {
  const roles = method.endsInOptions ? method.args.slice(-call.args.length) : method.args;
  const making = madeBy(source, call, walk);
  const { read, isRaw } = readArguments(source.orm, entity, isOverridden ? [] : roles, call, walk);
  if (isOverridden) for (const arg of call.args) escape(arg, walk);
  const scopes = source.kind === 'repository' ? source.scopes : undefined;
  if (isOverridden || scopes === 'unknown') read.loads = read.conditions = undefined;
  if (PAGED.includes(method.gives)) (read.paging ??= []).push(call.name.value);
  if (scopes === 'none') read.eager = 'nested';
  noteFinderRun(read, making, call, walk);
  const step = walk.steps[read.at ?? -1];
  if (method.orInserts && step?.kind === 'query')
    step.orInserts = { isSerializable: isSerializable(call.name.span, walk) };
  return isRaw ? undefined : resultOf(read, method.gives);
}

export function resultOf(read: Read, gives: Result): Held {
  read.isList = gives !== 'one' && gives !== 'tally';
  const row: Held = { kind: 'row', entity: read.entity, origin: { read, path: '' } };
  const rows: Held = { kind: 'list', item: row, whole: read };
  const tally: Held = { kind: 'check', emptyIfTrue: [], emptyIfFalse: [read] };
  const results: Record<Result, Held> = {
    one: row,
    many: rows,
    counted: { kind: 'array', items: [rows, tally], complete: true },
    page: objectOf({ rows, count: tally }),
    cursor: { ...objectOf({ items: rows }), complete: false },
    tally,
    other: undefined,
  };
  return results[gives];
}

export function readArguments(
  orm: string,
  entity: EntityId,
  roles: Argument[],
  call: Call,
  walk: Walk,
): Draft {
  const read: Read = {
    ...newRead(entity, orm),
    conditions: { equal: [], other: [] },
  };
  const draft = { read, isRaw: false, isChecked: walk.outside.ormOf(entity) === orm };
  roles.forEach((role, position) => {
    if (position >= call.args.length || role === 'other') return;
    const value = call.args[position];
    if (role === 'options') readOptions(value, draft, walk);
    else if (role === 'key') read.conditions = undefined;
    else readOption(role, role === 'where' ? 'where' : call.name.value, value, draft, walk);
  });
  // A further argument belongs to another version's signature.
  if (!draft.isChecked || call.args.length > roles.length) read.loads = read.conditions = undefined;
  return draft;
}

export function readOptions(held: Held, draft: Draft, walk: Walk): void {
  const { read } = draft;
  const roles = apiOf(read.orm).options;
  if (optionsOf(held).some(argumentOf)) read.isOpen = read.takesPaths = true;
  const alternatives = optionsOf(held).map((option) => resolve(option, walk));
  for (const options of alternatives) {
    if (isNothing(options)) continue;
    if (options?.kind === 'object' && options.spreads) read.isOpen = read.takesPaths = true;
    if (options?.kind !== 'object' || !options.complete) read.loads = read.conditions = undefined;
    if (options?.kind !== 'object') continue;
    const maySelect =
      !options.complete || [...options.entries.keys()].some((name) => roles.get(name) === 'select');
    for (const [name, { key, value }] of options.entries) {
      const role = roles.get(name);
      if (!role) continue;
      const isStringArray = optionsOf(value).some((each) => each?.kind === 'array');
      if (key)
        noteApi(
          isStringArray ? 'string-array-option' : 'find-option',
          { value: name, span: key },
          read.orm,
          read.entity,
          walk,
        );
      // An order may name what a selection makes up.
      if (role !== 'order-pairs' || !maySelect) readOption(role, name, value, draft, walk);
    }
  }
  if (alternatives.length > 1) read.conditions = undefined;
}

function readOption(role: OptionRole, option: string, value: Held, draft: Draft, walk: Walk): void {
  const { read } = draft;
  const context: PathContext = { orm: read.orm, option, role, read, isChecked: draft.isChecked };
  const isOff = isNothing(value);
  switch (role) {
    case 'include':
      return readIncludes(value, read.entity, '', context, walk);
    case 'where':
      readConditions(value, read, walk);
      return readPaths(value, read.entity, context, walk);
    case 'scopes':
      return draft.isChecked ? noteScopeNames(value, read.entity, walk) : undefined;
    case 'eager':
      read.eager = isOff ? 'none' : 'all';
      return;
    case 'lock':
      read.locks = !isOff;
      return;
    case 'page':
      if (!isOff) (read.paging ??= []).push(option);
      return;
    case 'cache':
      read.isCached = !isOff;
      return;
    case 'transaction':
      read.hasTransaction = !isOff;
      return;
    case 'raw':
      draft.isRaw = !isOff;
      return;
    case 'obscure':
      read.loads = read.conditions = undefined;
      return;
    default:
      return readPaths(value, read.entity, context, walk);
  }
}
