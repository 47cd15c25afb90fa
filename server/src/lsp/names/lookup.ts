import type { Workspace } from '../../engine/workspace';
import type { Span } from '../../findings/finding';
import type { Entity } from '../../model/entity';
import type { Member, Relation } from '../../model/member';
import { findMember, hasRows, isRelation, membersOf } from '../../model/navigate';
import { distinctBy } from '../distinct-by';
import type { Cursor } from '../session';
import { mappingMentions } from './mapping-mentions';
import { holds, keyOfSpan, namedBy, type Mention, type Named } from './mention';

export interface NameAt extends Named {
  /** The name under the cursor. */
  span: Span;
  isDeclaration: boolean;
}

export function mentionAt({ workspace, source: { file }, offset }: Cursor): Mention | undefined {
  const here = [...mappingMentions(workspace, file), ...workspace.pathMentions(file)].filter(({ span }) =>
    holds(span, { file, offset }),
  );
  return here.find(({ name }) => name !== '') ?? here[0];
}

/** What the name under the cursor stands for, where it is declared or where it is mentioned. */
export function nameAt(cursor: Cursor): NameAt | undefined {
  const { workspace, source, offset } = cursor;
  const at = { file: source.file, offset };
  const graph = workspace.graph();
  const declared: Named | undefined =
    declaredMember(cursor, ({ span }) => holds(span, at)) ??
    [...graph.entities.values()].filter(({ span }) => holds(span, at)).map((entity) => ({ entity }))[0];
  if (declared) return { ...declared, span: (declared.member ?? declared.entity).span, isDeclaration: true };
  const mention = mentionAt(cursor);
  const named = mention && namedBy(graph, mention);
  return named && { ...named, span: mention.span, isDeclaration: false };
}

/** The relation in whose declaration the cursor stands, its decorators included. */
export function relationAround(cursor: Cursor): { entity: Entity; relation: Relation } | undefined {
  const at = { file: cursor.source.file, offset: cursor.offset };
  const found = declaredMember(cursor, (member) => isRelation(member) && holds(member.declaration, at));
  return found && isRelation(found.member) ? { entity: found.entity, relation: found.member } : undefined;
}

/** Every name in a mapping or a query that stands for the same thing. */
export function mentionsOf(workspace: Workspace, named: Named): Mention[] {
  const graph = workspace.graph();
  const declarations = new Set(declarationsOf(workspace, named).map(keyOfSpan));
  const name = named.member?.path.split('.').at(-1);
  const inQueries = workspace
    .files()
    .filter((file) => name !== undefined && workspace.text(file)?.text.includes(name))
    .flatMap((file) => workspace.pathMentions(file));
  const all = [...mappingMentions(workspace), ...inQueries].filter((mention) => {
    const { entity, member } = namedBy(graph, mention) ?? {};
    // Members that the ORM adds all lie at their class's name.
    const isSame = member?.path.split('.').at(-1) === name;
    return entity && isSame && declarations.has(keyOfSpan((member ?? entity).span));
  });
  return distinctBy(all, ({ span }) => keyOfSpan(span));
}

/** A property that a subclass declares again is one property. */
export function declarationsOf(workspace: Workspace, { entity, member }: Named): Span[] {
  if (!member) return [entity.span];
  const spans = [...workspace.graph().entities.values()]
    .filter(({ id, ancestors }) => ancestors.includes(member.declaredIn) || entity.ancestors.includes(id))
    .flatMap((kin) => findMember(kin, member.path)?.span ?? []);
  return distinctBy([member.span, ...spans], keyOfSpan);
}

/** An inherited or embedded member is met in many entities. The one that declares it speaks for them, if it has rows. */
function declaredMember(
  { workspace }: Cursor,
  matches: (member: Member) => boolean,
): Required<Named> | undefined {
  const found = [...workspace.graph().entities.values()].flatMap((entity) =>
    membersOf(entity)
      .filter((member) => member.style !== 'implicit' && matches(member))
      .map((member) => ({ entity, member })),
  );
  const withRows = found.filter(({ entity }) => hasRows(entity));
  return withRows.find(({ entity, member }) => entity.id === member.declaredIn) ?? withRows[0] ?? found[0];
}
