import type { Workspace } from '../../engine/workspace';
import type { Entity } from '../../model/entity';
import type { EntityGraph } from '../../model/graph';
import type { JoinColumn, Relation, Target, Written } from '../../model/member';
import { findMember, isRelation, targetOf } from '../../model/navigate';
import { fittingInverses, leadsTo } from '../../rules/support/sides';
import type { MemberMention, Mention } from './mention';

/** A path as a mapping writes it, with the entity in which it starts. */
interface WrittenPath extends Pick<MemberMention, 'accepts' | 'fitting'> {
  written: Written<string> | undefined;
  entity: string | undefined;
}

/** The names in mappings: inverse sides, string targets, keys, and index and order fields. In one file, or in all. */
export function* mappingMentions(workspace: Workspace, file?: string): Iterable<Mention> {
  const graph = workspace.graph();
  for (const entity of graph.entities.values()) {
    for (const { form, name, span, id } of targetsOf(entity)) {
      if (form === 'string' && (file ?? span.file) === span.file)
        yield { accepts: 'entity', name, span, from: entity, entity: id };
    }
    for (const path of pathsOf(graph, entity))
      if (file === undefined || path.written?.span.file === file) yield* namesIn(path, workspace);
  }
}

function targetsOf({ relations, embeds, columns }: Entity): Target[] {
  return [
    ...relations.flatMap(({ target, joinTable }) => [target, joinTable?.pivot]),
    ...embeds.map(({ target }) => target),
    ...columns.map(({ references }) => references),
  ].filter((target) => target !== undefined);
}

function* pathsOf(graph: EntityGraph, entity: Entity): Iterable<WrittenPath> {
  for (const written of entity.namedFields) yield { written, entity: entity.id, accepts: 'member' };
  for (const { fields, fieldsBy } of entity.indexes) {
    // An index on a property has that property's own name as its field.
    for (const written of fields.filter(({ value, span }) => findMember(entity, value)?.span !== span))
      yield { written, entity: entity.id, accepts: fieldsBy === 'column' ? 'column-name' : 'member' };
  }
  for (const relation of entity.relations) yield* pathsOfRelation(graph, entity, relation);
}

function* pathsOfRelation(graph: EntityGraph, entity: Entity, relation: Relation): Iterable<WrittenPath> {
  const { inverse, indexBy, orderBy, joinColumns, joinTable, keyAttributes, referencedKeys } = relation;
  const target = relation.target.id;
  yield {
    written: inverse,
    entity: target,
    accepts: 'relation',
    fitting: () => inversesFor(graph, entity, relation),
  };
  const inTarget = [
    indexBy,
    ...orderBy,
    ...referencedBy([...joinColumns, ...(joinTable?.targetColumns ?? [])]),
  ];
  for (const written of inTarget) yield { written, entity: target, accepts: 'member' };
  for (const written of referencedBy(joinTable?.ownerColumns ?? []))
    yield { written, entity: entity.id, accepts: 'member' };
  for (const written of referencedKeys) yield { written, entity: written.entity, accepts: 'member' };
  for (const { name: value, written: span, holder, candidates } of keyAttributes) {
    if (span && value !== undefined)
      yield { written: { value, span }, entity: holder, accepts: 'member', fitting: () => candidates };
  }
}

function referencedBy(columns: JoinColumn[]): Written<string>[] {
  return columns.flatMap(({ referenced }) => (referenced?.by === 'property' ? [referenced] : []));
}

function inversesFor(graph: EntityGraph, entity: Entity, relation: Relation): string[] {
  const target = targetOf(graph, relation);
  if (!target) return [];
  const leadingBack = target.relations.filter(
    (each) => each !== relation && leadsTo(graph, each, entity, relation),
  );
  return [...fittingInverses(graph, { entity, relation, target }), ...leadingBack].map(({ path }) => path);
}

/** One mention per name. The token may spell only the path's end, as a selector's last name does. */
function* namesIn(
  { written, entity, accepts, fitting }: WrittenPath,
  workspace: Workspace,
): Iterable<Mention> {
  if (!written) return;
  const { value, span } = written;
  const token = workspace.text(span.file)?.text.slice(span.start, span.end);
  if (token !== value && !value.endsWith(`.${token}`)) return;
  const graph = workspace.graph();
  let [owner, prefix, start] = [graph.entities.get(entity ?? ''), '', span.end - value.length];
  for (const name of value.split('.')) {
    if (!owner) return;
    const own = { file: span.file, start, end: start + name.length };
    if (start >= span.start) yield { name, span: own, entity: owner.id, prefix, accepts, fitting };
    const member = findMember(owner, prefix + name);
    [owner, prefix] =
      member && isRelation(member) ? [targetOf(graph, member), ''] : [owner, `${prefix}${name}.`];
    start = own.end + 1;
  }
}
