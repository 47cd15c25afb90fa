import type ts from 'typescript';
import type { EntityId, Written } from '../../model/member';
import { noteUsedAsList } from '../walk/batches';
import type { Call } from '../walk/calls';
import { optionsOf, textOf, type Builder, type Held } from '../walk/values';
import type { Walk } from '../walk/walk';
import { readDotted, type PathContext } from './names';

/** Stands for each character of a template's placeholder. */
const HOLE = '\0';

/** `alias.path`, outside SQL's own quotes, comments and parameters, and touching no placeholder. */
const ALIASED =
  /'[^']*'|"[^"]*"|--.*|\/\*[^]*?\*\/|(?<![\p{ID_Continue}."`:$\0])([\p{ID_Continue}]+)\.([\p{ID_Continue}.]*)(?!["`*(\p{ID_Continue}\0])/gu;

/** An alias may be joined after its first use, so the text is read when the walk ends. */
export function readSql(builder: Builder, held: Held, call: Call, walk: Walk): void {
  const texts = optionsOf(held)
    .flatMap((option) => (option?.kind === 'array' ? option.items : [option]))
    .flatMap(textsOf);
  // A subquery may give an alias another meaning.
  if (walk.isFollowing || texts.some(({ value }) => /\b(?:select|from)\s/i.test(value))) return;
  const { frame } = walk;
  walk.atEnd.push(() => {
    walk.frame = frame;
    for (const { value, span } of texts) {
      for (const { index, 1: alias = '', 2: path = '' } of value.matchAll(ALIASED)) {
        const entity = builder.aliases.get(alias)?.entity;
        if (entity === undefined) continue;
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

function textsOf(held: Held): Written<string>[] {
  if (held?.kind === 'object')
    return [...held.entries].flatMap(([value, { key }]) => (key ? [{ value, span: key }] : []));
  // A quote or a comment may span a placeholder, so a template is one text.
  if (held?.kind === 'template')
    return [
      held.parts.reduce(({ value, span }, next) => ({
        value: value.padEnd(next.span.start - span.start, HOLE) + next.value,
        span: { ...span, end: next.span.end },
      })),
    ];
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
