import type { EntityId } from '../../model/member';
import type { Result } from '../../orms/query-api';
import { argumentOf } from '../calls/arguments';
import { UNKNOWN_ENTITY } from '../outside/shape';
import { addCauses } from '../walk/assignments';
import type { Call } from '../walk/calls';
import { escape } from '../walk/flow';
import { runCallback } from '../walk/functions';
import { newRead, type Read } from '../walk/reads';
import type { Builder, Held } from '../walk/values';
import type { Walk } from '../walk/walk';
import { apiOf } from './api';
import { readFrom, readJoin, readRelation } from './builder-aliases';
import { contextOf, noteListsInSql, readSql } from './builder-sql';
import { PAGED, readOptions, resultOf } from './finders';
import { readPaths } from './paths';
import { clauseOf, noteFinderRun, noteStatement } from './statements';
import { makeRow, noteWrite, store } from './writes';

/** Callers are told of no more calls than these. */
const MAX_CLAUSES = 60;

export function newBuilder(orm: string, entity: EntityId | undefined, alias: string | undefined): Builder {
  const aliases: Builder['aliases'] = new Map(alias === undefined ? [] : [[alias, { entity, path: '' }]]);
  return {
    kind: 'builder',
    orm,
    entity,
    aliases,
    clauses: [],
    joined: [],
    loads: [],
    selects: false,
    filters: false,
  };
}

export function callBuilder(builder: Builder, call: Call, walk: Walk): Held {
  const method = apiOf(builder.orm).builderMethods.get(call.name.value);
  const { entity, clauses } = builder;
  if (method?.does === 'run') return run(builder, method.gives, call, walk);
  if (clauses.length >= MAX_CLAUSES) builder.openedAt ??= clauses.length;
  else if (method?.does !== 'clone') clauses.push(clauseOf(call, walk));
  if (method?.does === 'page') walk.forgetSince(call.argsMark);
  else if (call.node) addCauses(call.node.expression, call.argCauses.flat(), walk);
  switch (method?.does) {
    case 'join': {
      const args = call.args.slice(method.maps ? 1 : 0);
      readJoin(builder, method.loads, { ...call, args }, walk);
      readSql(builder, args[2], call, walk);
      if (method.maps) escape(builder, walk);
      return builder;
    }
    case 'where':
      readWhere(builder, call, walk);
      return builder;
    case 'select':
    case 'filter':
    case 'sql':
      builder.selects ||= method.does === 'select';
      builder.filters ||= method.does === 'filter';
      readSql(builder, call.args[0], call, walk);
      return builder;
    case 'keep':
    case 'cache':
    case 'lock':
    case 'page':
      return builder;
    case 'options':
      readFindOptions(builder, call, walk);
      return builder;
    case 'from':
      readFrom(builder, call, walk);
      return builder;
    case 'relation':
      readRelation(builder, call, walk);
      return builder;
    case 'clone':
      return {
        ...builder,
        aliases: new Map(builder.aliases),
        clauses: [...clauses],
        joined: [...builder.joined],
        loads: builder.loads?.slice(),
      };
    case 'insert':
      if (entity !== undefined && call.args[0]?.kind === 'object')
        store(makeRow(entity, call.args, call, walk), call.span, walk);
      else escape(call.args[0], walk);
      return builder;
    default:
      // A relation's builder has no call that runs it: `add()`, `remove()` and `set()` write at once.
      if (
        call.waits &&
        builder.source &&
        clauses.some(({ name }) => apiOf(builder.orm).builderMethods.get(name)?.does === 'relation')
      )
        noteWrite('write', builder.source, undefined, call, walk);
      builder.writes ||= method?.does === 'write';
      // It may be another kind of builder from here on, or load in a way of its own.
      for (const held of [builder, ...call.args]) escape(held, walk);
      return /^(?:subQuery|get\w+|stream)$/.test(call.name.value) ? undefined : builder;
  }
}

function run(builder: Builder, gives: Result, call: Call, walk: Walk): Held {
  const { orm, entity = UNKNOWN_ENTITY, joined, isOpen } = builder;
  const making = {
    source: builder.source,
    openedAt: builder.openedAt,
    clauses: [...builder.clauses, clauseOf(call, walk)],
  };
  const named = (does: string): string[] =>
    builder.clauses.flatMap(({ name }) => (apiOf(orm).builderMethods.get(name)?.does === does ? name : []));
  const loads = builder.loads && [...builder.loads, ...(builder.selects ? joined : [])];
  const read: Read = {
    ...newRead(entity, orm),
    eager: 'none',
    loads: loads && walk.outside.ormOf(entity) === orm ? new Set(loads) : undefined,
    conditions: builder.filters || joined.length > 0 ? undefined : { equal: [], other: [] },
    joins: joined.filter((path) => !builder.loads?.includes(path)),
    paging: PAGED.includes(gives) ? [...named('page'), call.name.value] : named('page'),
    isCached: named('cache').length > 0,
    locks: named('lock').length > 0,
    isOpen,
  };
  // One that other code has had may have been made an update.
  if (builder.writes || (call.name.value === 'execute' && !builder.loads))
    return void (walk.replaying ?? noteStatement('write', read, making, call, walk));
  noteFinderRun(read, making, call, walk);
  return resultOf(read, gives);
}

/** A condition is SQL, an object as in find options, or a callback that adds further ones. */
function readWhere(builder: Builder, call: Call, walk: Walk): void {
  const [condition] = call.args;
  const { entity, loads } = builder;
  builder.filters = true;
  builder.isOpen ||= argumentOf(condition) !== undefined;
  readSql(builder, condition, call, walk);
  noteListsInSql(call, walk);
  if (condition?.kind === 'object' && entity !== undefined && loads)
    readPaths(condition, entity, contextOf(builder, 'where', entity, call, walk), walk);
  if (condition?.kind !== 'function') return;
  runCallback(condition, [builder], call, walk);
  if (call.node) addCauses(call.node.expression, walk.causesSince(call.argsMark), walk);
}

/** The names are read, but what comes of mixing find options with joins is not followed. */
function readFindOptions(builder: Builder, { args: [options] }: Call, walk: Walk): void {
  const { orm, entity = UNKNOWN_ENTITY } = builder;
  const read = newRead(entity, orm);
  readOptions(options, { read, isRaw: false, isChecked: walk.outside.ormOf(entity) === orm }, walk);
  builder.isOpen ||= read.isOpen;
  escape(builder, walk);
}
