import ts from 'typescript';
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
  if (texts.length === 0) return;
  // A subquery may give an alias another meaning.
  if (texts.some(({ value }) => /\b(?:select|from)\s/i.test(value))) return;
  const { frame, replaying } = walk;
  walk.atEnd.push(() => {
    Object.assign(walk, { frame, replaying });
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

/** Finds `where('id IN (:...ids)', { ids: chunk })`, and the same in a whole statement. */
export function noteListsInSql({ argNodes: [, parameters], args: [sql] }: Call, walk: Walk): void {
  const text = sql?.kind === 'template' ? sql.parts.map(({ value }) => value).join('?') : (textOf(sql) ?? '');
  const note = (node: ts.Node): void => {
    if (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) noteUsedAsList(node, walk);
    else if (ts.isPropertyAssignment(node)) note(node.initializer);
    else if (!ts.isCallExpression(node)) node.forEachChild(note);
  };
  if (parameters && /:\.\.\.|\b(?:any|in)\s*\(\s*[:?$]/i.test(text)) note(parameters);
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
