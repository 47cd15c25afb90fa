import type { Finding, Place, Span } from '../findings/finding';
import type { Entity } from '../model/entity';
import type { EntityGraph } from '../model/graph';
import type { Column, EntityId, Member, Relation, RelationKind } from '../model/member';
import { hasRows, labelOf, otherSideOf, targetOf, typeNameOf } from '../model/navigate';
import { markFinder, type Mark } from './marks';

/** The entity graph as it is drawn: plain JSON. */
export interface Diagram {
  entities: DiagramEntity[];
  relations: DiagramRelation[];
}

/** Something in a diagram that stands for a declaration. */
export interface Declared {
  name: string;
  place?: Place;
  marks: Mark[];
}

export interface DiagramEntity extends Declared {
  id: EntityId;
  table?: string;
  /** The drawn entity that it extends, whose members it does not repeat. */
  parent?: EntityId;
  /** Its columns, and the relations that lead to no entity. */
  fields: DiagramField[];
}

export interface DiagramField extends Declared {
  type?: string;
  primary: boolean;
}

/** One line for both sides of a relation. It starts at the owner, where there is one. */
export interface DiagramRelation {
  from: EntityId;
  to: EntityId;
  kind: RelationKind;
  /** Whether a row at `from` may have none at `to`. */
  optional: boolean;
  /** Named like `Haul.origin`; the side at `from` is first. */
  sides: Declared[];
}

/** `findings` mark the faulty relations and those behind an N+1. */
export function buildDiagram(
  graph: EntityGraph,
  findings: Finding[],
  locate: (span: Span) => Place | undefined,
): Diagram {
  const drawn = drawnEntities(graph);
  const marks = markFinder(findings, locate);
  const parentOf = ({ ancestors }: Entity): Entity | undefined =>
    ancestors.map((id) => drawn.get(id)).find((ancestor) => ancestor !== undefined);
  const isOwn = (entity: Entity, { declaredIn }: Member): boolean => {
    const parent = parentOf(entity);
    return !parent || (parent.id !== declaredIn && !parent.ancestors.includes(declaredIn));
  };
  const declared = (entity: Entity, member: Member, name: string): Declared => ({
    name,
    place: locate(member.span),
    marks: marks.ofMember(entity, member),
  });
  const field = (entity: Entity, member: Column | Relation): DiagramField => ({
    ...declared(entity, member, member.path),
    type: member.kind === 'column' ? (typeNameOf(member) ?? member.loadsAs) : member.target.name,
    primary: member.primary,
  });

  const entities = [...drawn.values()].map((entity) => ({
    id: entity.id,
    name: entity.name,
    place: locate(entity.span),
    marks: marks.ofClass(entity),
    table: entity.table?.value,
    parent: parentOf(entity)?.id,
    fields: [...entity.columns, ...entity.relations.filter((relation) => !targetOf(graph, relation))]
      .filter((member) => isOwn(entity, member))
      .map((member) => field(entity, member))
      .sort((a, b) => Number(b.primary) - Number(a.primary)),
  }));

  const relations: DiagramRelation[] = [];
  const done = new Set<string>();
  const ownersFirst = [...drawn.values()]
    .flatMap((entity) => entity.relations.map((relation) => ({ entity, relation })))
    .filter(({ entity, relation }) => isOwn(entity, relation))
    .sort((a, b) => Number(b.relation.owner ?? false) - Number(a.relation.owner ?? false));
  for (const { entity, relation } of ownersFirst) {
    const target = targetOf(graph, relation);
    if (!target || done.has(`${entity.id} ${relation.path}`)) continue;
    const sides = [declared(entity, relation, labelOf(entity, relation))];
    const other = agreeingSide(graph, entity, relation, target);
    if (other) {
      sides.push(declared(target, other, labelOf(target, other)));
      done.add(`${target.id} ${other.path}`);
    }
    const optional = relation.nullable !== false || !relation.owner;
    relations.push({ from: entity.id, to: target.id, kind: relation.kind, optional, sides });
  }
  return { entities, relations };
}

/** The other side, if it leads back to this one. Two sides that disagree are drawn as two lines. */
function agreeingSide(
  graph: EntityGraph,
  entity: Entity,
  relation: Relation,
  target: Entity,
): Relation | undefined {
  const other = otherSideOf(graph, entity, relation);
  if (!other || other === relation || other.target.id !== entity.id) return undefined;
  return otherSideOf(graph, target, other) === relation ? other : undefined;
}

/** Tables and views, and whatever else a relation leads to, by name. */
function drawnEntities(graph: EntityGraph): Map<EntityId, Entity> {
  const drawn = new Set([...graph.entities.values()].filter((entity) => hasRows(entity) || entity.table));
  for (const { relations } of drawn) {
    for (const target of relations.map((relation) => targetOf(graph, relation)))
      if (target) drawn.add(target);
  }
  const byName = [...drawn].sort((a, b) => a.name.localeCompare(b.name, 'en'));
  return new Map(byName.map((entity) => [entity.id, entity]));
}
