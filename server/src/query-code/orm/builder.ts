import type ts from 'typescript';
import type { EntityId } from '../../model/member';
import { addCauses } from '../walk/assignments';
import type { Call } from '../walk/calls';
import { newRead, type Read } from '../walk/events';
import { escape } from '../walk/flow';
import { runCallback } from '../walk/functions';
import type { Builder, Held } from '../walk/values';
import type { Walk } from '../walk/walk';
import { apiOf } from './api';
import { readFrom, readJoin, readRelation } from './builder-aliases';
import { contextOf, noteListParameters, readSql } from './builder-sql';
import { resultOf } from './finders';
import { readPaths } from './paths';
import { noteQuery } from './repeats';
import { makeRow, store } from './writes';

export function newBuilder(orm: string, entity: EntityId | undefined, alias: string | undefined): Builder {
  const aliases: Builder['aliases'] = new Map(alias === undefined ? [] : [[alias, { entity, path: '' }]]);
  return { kind: 'builder', orm, entity, aliases, joined: [], loads: [], selects: false, filters: false };
}

export function callBuilder(
  builder: Builder,
  callee: ts.PropertyAccessExpression,
  call: Call,
  walk: Walk,
): Held {
  const method = apiOf(builder.orm).builderMethods.get(call.name.value);
  const { orm, entity } = builder;
  if (method?.does === 'page') walk.forgetSince(call.argsMark);
  else addCauses(callee.expression, call.argCauses.flat(), walk);
  switch (method?.does) {
    case 'run': {
      if (entity === undefined || (method.mayWrite && !builder.loads)) return undefined;
      const read: Read = { ...newRead(call.span, entity, orm), isFinder: true, eager: 'none' };
      const loads = builder.loads && [...builder.loads, ...(builder.selects ? builder.joined : [])];
      read.loads = loads && walk.outside.ormOf(entity) === orm ? new Set(loads) : undefined;
      if (!builder.filters && builder.joined.length === 0) read.conditions = { equal: [], other: [] };
      noteQuery(read, call, walk);
      return resultOf(read, method.gives);
    }
    case 'join': {
      const args = call.args.slice(method.maps ? 1 : 0);
      readJoin(builder, method.loads, { ...call, args }, walk);
      readSql(builder, args[2], call, walk);
      if (method.maps) escape(builder, walk);
      return builder;
    }
    case 'where':
      readWhere(builder, callee, call, walk);
      return builder;
    case 'select':
    case 'filter':
    case 'sql':
      builder.selects ||= method.does === 'select';
      builder.filters ||= method.does === 'filter';
      readSql(builder, call.args[0], call, walk);
      return builder;
    case 'keep':
    case 'page':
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
        joined: [...builder.joined],
        loads: builder.loads?.slice(),
      };
    case 'insert':
      if (entity !== undefined && call.args[0]?.kind === 'object')
        store(makeRow(entity, call.args, call, walk), call.span, walk);
      else escape(call.args[0], walk);
      return builder;
    default:
      // It may be another kind of builder from here on, or load in a way of its own.
      for (const held of [builder, ...call.args]) escape(held, walk);
      return /^(?:subQuery|execute|get\w+|stream)$/.test(call.name.value) ? undefined : builder;
  }
}

/** A condition is SQL, an object as in find options, or a callback that adds further ones. */
function readWhere(builder: Builder, callee: ts.PropertyAccessExpression, call: Call, walk: Walk): void {
  const [condition] = call.args;
  const { entity, loads } = builder;
  builder.filters = true;
  readSql(builder, condition, call, walk);
  noteListParameters(call, walk);
  if (condition?.kind === 'object' && entity !== undefined && loads)
    readPaths(condition, entity, contextOf(builder, 'where', entity, call, walk), walk);
  if (condition?.kind !== 'function') return;
  runCallback(condition, [builder], walk);
  addCauses(callee.expression, walk.causesSince(call.argsMark), walk);
}
