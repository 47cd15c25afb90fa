import type ts from 'typescript';
import type { EntityId, Written } from '../../model/member';
import { noteUsedAsList } from '../walk/batches';
import type { Call } from '../walk/calls';
import { optionsOf, textOf, type Builder, type Held } from '../walk/values';
import type { Walk } from '../walk/walk';
import { readDotted, type PathContext } from './names';

/** `alias.path`, outside SQL's own quotes, comments and parameters. */
const ALIASED =
  /'[^']*'|--.*|\/\*[^]*?\*\/|(?<![\p{ID_Continue}."`:$])([\p{ID_Continue}]+)\.([\p{ID_Continue}.]*)(?!["`*(\p{ID_Continue}])/gu;

/** An alias may be joined after its first use, so the text is read when the walk ends. */
export function readSql(builder: Builder, held: Held, call: Call, walk: Walk): void {
  const texts = optionsOf(held)
    .flatMap((option) => (option?.kind === 'array' ? option.items : [option]))
    .flatMap(fixedParts);
  // A subquery may give an alias another meaning.
  if (walk.isFollowing || texts.some(({ value }) => /\b(?:select|from)\s/i.test(value))) return;
  const { frame } = walk;
  walk.atEnd.push(() => {
    walk.frame = frame;
    for (const { value, span, isCut } of texts) {
      for (const { index, 0: whole, 1: alias = '', 2: path = '' } of value.matchAll(ALIASED)) {
        const entity = builder.aliases.get(alias)?.entity;
        if (entity === undefined || (isCut && index + whole.length === value.length)) continue;
        const start = span.start + index + alias.length + 1;
        readDotted(
          path,
          { ...span, start },
          { entity, prefix: '', path: '' },
          contextOf(builder, 'sql', entity, call, walk),
          walk,
        );
      }
    }
  });
}

/** `isCut` is for text that a placeholder follows. */
function fixedParts(held: Held): (Written<string> & { isCut?: boolean })[] {
  if (held?.kind === 'object')
    return [...held.entries].flatMap(([value, { key }]) => (key ? [{ value, span: key }] : []));
  if (held?.kind === 'template')
    return held.parts.map((part, at) => ({ ...part, isCut: at < held.parts.length - 1 }));
  return held?.kind === 'constant' && typeof held.value === 'string' && held.span
    ? [{ value: held.value, span: held.span }]
    : [];
}

/** Finds `where('id IN (:...ids)', { ids: chunk })`. */
export function noteListParameters({ node, args: [sql] }: Call, walk: Walk): void {
  const parameters = node.arguments?.[1];
  if (parameters && /:\.\.\.|\bany\s*\(/i.test(textOf(sql) ?? ''))
    parameters.forEachChild((entry) =>
      entry.forEachChild((part) => noteUsedAsList(part as ts.Expression, walk)),
    );
}

export function contextOf(
  { orm }: Builder,
  role: PathContext['role'],
  entity: EntityId,
  call: Call,
  walk: Walk,
): PathContext {
  return {
    orm,
    option: call.name.value,
    role,
    isBuilder: true,
    isChecked: walk.outside.ormOf(entity) === orm,
  };
}
