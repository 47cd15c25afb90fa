import type { Entity } from './entity';
import type { EntityLookup } from './graph';
import type { Column, Member, Relation } from './member';

export function hasRows({ kind }: Entity): boolean {
  return kind === 'table' || kind === 'view';
}

export function isRelation(member: Member): member is Relation {
  return member.kind !== 'column' && member.kind !== 'embed';
}

export function isToMany(relation: Relation): boolean {
  return relation.kind === 'one-to-many' || relation.kind === 'many-to-many';
}

export function membersOf(entity: Entity): Member[] {
  return [...entity.columns, ...entity.relations, ...entity.embeds];
}

export function findMember(entity: Entity, path: string): Member | undefined {
  const matches = (member: Member): boolean => member.path === path;
  return entity.relations.find(matches) ?? entity.columns.find(matches) ?? entity.embeds.find(matches);
}

export function targetOf(graph: EntityLookup, relation: Relation): Entity | undefined {
  const { status, id } = relation.target;
  return status === 'entity' && id !== undefined ? graph.entities.get(id) : undefined;
}

/** Whether one is the other, or inherits from it. */
export function areKin(a: Entity, b: Entity): boolean {
  return a.id === b.id || a.ancestors.includes(b.id) || b.ancestors.includes(a.id);
}

/** The columns and relations that make up the primary key. */
export function primaryKeyOf(entity: Entity): Member[] {
  const columns = entity.columns.filter((column) => column.primary);
  return [...columns, ...entity.relations.filter((relation) => relation.primary)];
}

/** The other side of a two-way relation, whichever of the two names the other, or shares its key. */
export function otherSideOf(graph: EntityLookup, entity: Entity, relation: Relation): Relation | undefined {
  const target = targetOf(graph, relation);
  if (!target) return undefined;
  if (relation.inverse) return target.relations.find(({ path }) => path === relation.inverse?.value);
  return target.relations.find((other) => {
    const back = other !== relation && targetOf(graph, other);
    return (
      back && areKin(back, entity) && (other.inverse?.value === relation.path || shareKey(relation, other))
    );
  });
}

function shareKey(a: Relation, b: Relation): boolean {
  const [key, otherKey] = [a.keyAttributes[0], b.keyAttributes.at(-1)];
  const opposite = a.kind === 'many-to-many' ? b.kind === a.kind : a.owner !== b.owner;
  return opposite && key?.name !== undefined && key.name === otherKey?.name && key.holder === otherKey.holder;
}

/** `Depot.arrivals`, as messages and query logs name a member. */
export function labelOf(entity: Entity, member: Member): string {
  return `${entity.name}.${member.path}`;
}

/** Such as `text[]`. */
export function typeNameOf({ columnType }: Column): string | undefined {
  return columnType && `${columnType.name}${columnType.array ? '[]' : ''}`;
}
