import type ts from 'typescript';
import type { EntityId } from '../../model/member';
import { addCauses } from '../walk/assignments';
import type { Call } from '../walk/calls';
import { newRead, type Read } from '../walk/events';
import { escape } from '../walk/flow';
import { resolveEntity } from '../walk/resolve';
import { textOf, type Builder, type Held } from '../walk/values';
import type { Walk } from '../walk/walk';
import { apiOf } from './api';
import { contextOf, noteListParameters, readSql } from './builder-sql';
import { resultOf } from './finders';
import { readDotted } from './paths';
import { noteQuery } from './repeats';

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
      if (entity === undefined) return undefined;
      const read: Read = { ...newRead(call.span, entity, orm), isFinder: true, eager: 'none' };
      const loads = builder.loads && [...builder.loads, ...(builder.selects ? builder.joined : [])];
      read.loads = loads && walk.outside.ormOf(entity) === orm ? new Set(loads) : undefined;
      if (!builder.filters && builder.joined.length === 0) read.conditions = { equal: [], other: [] };
      noteQuery(read, call, walk);
      return resultOf(read, method.gives);
    }
    case 'join':
      readJoin(builder, method.loads, call, walk);
      readSql(builder, call.args[2], call, walk);
      return builder;
    case 'select':
    case 'filter':
    case 'sql':
      builder.selects ||= method.does === 'select';
      builder.filters ||= method.does === 'filter';
      readSql(builder, call.args[0], call, walk);
      noteListParameters(call, walk);
      return builder;
    case 'keep':
    case 'page':
      return builder;
    case 'from': {
      const model = resolveEntity(call.args[0], walk);
      const target = model?.kind === 'repository' ? model.entity : undefined;
      const isFirst = entity === undefined && builder.aliases.size === 0;
      if (isFirst) builder.entity = target;
      addAlias(builder, textOf(call.args[1]), { entity: target, path: isFirst ? '' : undefined });
      return builder;
    }
    default:
      // It may be another kind of builder from here on, or load in a way of its own.
      escape(builder, walk);
      return /^(?:clone|subQuery|relation|execute|get\w+|stream)$/.test(call.name.value)
        ? undefined
        : builder;
  }
}

function readJoin(builder: Builder, loads: boolean, call: Call, walk: Walk): void {
  const [target, alias] = call.args;
  const text = textOf(target) ?? '';
  const dot = text.indexOf('.');
  const from = dot > 0 ? builder.aliases.get(text.slice(0, dot)) : undefined;
  if (from?.entity === undefined || target?.kind !== 'constant') {
    const model = resolveEntity(target, walk);
    if (model?.kind !== 'repository') builder.loads = undefined;
    builder.filters = true;
    return addAlias(builder, textOf(alias), {
      entity: model?.kind === 'repository' ? model.entity : undefined,
    });
  }
  const span = target.span && { ...target.span, start: target.span.start + dot + 1 };
  const start = { entity: from.entity, prefix: '', path: from.path ?? '' };
  const end = readDotted(
    text.slice(dot + 1),
    span,
    start,
    contextOf(builder, 'load', from.entity, call, walk),
    walk,
  );
  const path = from.path === undefined ? undefined : end?.path;
  addAlias(builder, textOf(alias), { entity: end?.entity, path });
  if (path !== undefined) builder.joined.push(path.slice(0, -1));
  if (path !== undefined && loads) builder.loads?.push(path.slice(0, -1));
}

function addAlias(
  { aliases }: Builder,
  alias: string | undefined,
  meaning: { entity?: EntityId; path?: string },
): void {
  if (alias === undefined) return;
  const earlier = aliases.get(alias);
  aliases.set(alias, earlier && earlier.entity !== meaning.entity ? {} : meaning);
}
