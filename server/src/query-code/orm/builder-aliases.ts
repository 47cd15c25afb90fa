import type { EntityId } from '../../model/member';
import { UNKNOWN_ENTITY } from '../outside/shape';
import type { Call } from '../walk/calls';
import { resolveEntity } from '../walk/resolve';
import { textOf, type Builder, type Held } from '../walk/values';
import type { Walk } from '../walk/walk';
import { contextOf } from './builder-sql';
import { readDotted } from './names';

export function readFrom(builder: Builder, { args: [source, alias] }: Call, walk: Walk): void {
  const entity = entityOf(source, walk);
  const isFirst = builder.entity === undefined && builder.aliases.size === 0;
  // Which of two entities the query is about depends on its kind.
  builder.entity = isFirst || builder.entity === entity ? entity : undefined;
  addAlias(builder, textOf(alias), { entity, path: isFirst ? '' : undefined });
}

/** `relation(Team, 'members')`, or the name alone where the entity is known. */
export function readRelation(builder: Builder, call: Call, walk: Walk): void {
  if (call.args.length > 1) builder.entity = entityOf(call.args[0], walk);
  const { entity } = builder;
  const name = call.args.at(-1);
  if (entity === undefined || name?.kind !== 'constant' || typeof name.value !== 'string') return;
  const context = contextOf(builder, 'load', entity, call, walk);
  readDotted(name.value, name.span, { entity, prefix: '', path: '' }, context, walk);
}

function entityOf(held: Held, walk: Walk): EntityId | undefined {
  const model = resolveEntity(held, walk);
  return model?.kind === 'repository' && model.entity !== UNKNOWN_ENTITY ? model.entity : undefined;
}

export function readJoin(builder: Builder, loads: boolean, call: Call, walk: Walk): void {
  const [target, alias] = call.args;
  const text = textOf(target) ?? '';
  const dot = text.indexOf('.');
  const from = dot > 0 ? builder.aliases.get(text.slice(0, dot)) : undefined;
  if (from?.entity === undefined || target?.kind !== 'constant') {
    const entity = entityOf(target, walk);
    if (entity === undefined) builder.loads = undefined;
    builder.filters = true;
    return addAlias(builder, textOf(alias), { entity });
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
