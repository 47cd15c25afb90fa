import type { Fix } from '../../findings/fix';
import type { Entity } from '../../model/entity';
import type { EntityGraph } from '../../model/graph';
import type { Member, Relation, RelationKind } from '../../model/member';
import { areKin, findMember, isRelation, targetOf } from '../../model/navigate';
import type { GraphView } from './graph-view';
import { nameOf, refOf } from './names';
import { concreteEntities, perEntity } from './per-graph';

/** One side of a relation whose target is resolved. */
export interface Side {
  entity: Entity;
  relation: Relation;
  target: Entity;
  /** What its inverse names. */
  named?: Member;
  /** The same, where that is a relation which leads back to this entity. */
  other?: Relation;
}

export const OPPOSITE: Record<RelationKind, RelationKind> = {
  'many-to-one': 'one-to-many',
  'one-to-many': 'many-to-one',
  'one-to-one': 'one-to-one',
  'many-to-many': 'many-to-many',
};

export function sidesIn(graph: GraphView, entity: Entity, relations = entity.relations): Side[] {
  const sides: Side[] = [];
  for (const relation of relations) {
    const target = targetOf(graph, relation);
    if (!target) continue;
    const named = relation.inverse && findMember(target, relation.inverse.value);
    const other = named && isRelation(named) && leadsTo(graph, named, entity, relation) ? named : undefined;
    sides.push({ entity, relation, target, named, other });
  }
  return sides;
}

/** Makes a finder of the sides, in a whole graph, whose relations pass a test. */
export function sidesWhere(isWanted: (relation: Relation) => boolean): (graph: EntityGraph) => Side[] {
  const wantedIn = perEntity(({ relations }) => relations.filter(isWanted));
  return (graph) =>
    concreteEntities(graph)
      .filter((entity) => wantedIn(entity).length > 0)
      .flatMap((entity) => sidesIn(graph, entity, wantedIn(entity)));
}

/** Whether a relation's target is this entity, a super- or subclass, or another that inherits or embeds `from`. */
export function leadsTo(graph: GraphView, relation: Relation, entity: Entity, from: Relation): boolean {
  const back = targetOf(graph, relation);
  if (!back) return false;
  const sharesTable =
    entity.inheritance?.root !== undefined && back.inheritance?.root === entity.inheritance.root;
  return (
    areKin(back, entity) ||
    sharesTable ||
    back.relations.some(({ declaredIn }) => declaredIn === from.declaredIn) ||
    isTwin(back, entity)
  );
}

/** A factory may declare one entity in each of its branches. */
function isTwin(a: Entity, b: Entity): boolean {
  return a.local && a.name === b.name && a.span.file === b.span.file;
}

/** Whether a wrong inverse leaves the side's own loading intact: it holds the key, and nothing validates it. */
export function loadsAnyway({ entity, relation }: Side): boolean {
  return relation.owner !== false && !entity.setting.behaviour.validatesInverses;
}

/** The target's relations that could be this side's other end, those that name it first. */
export function fittingInverses(graph: GraphView, { entity, relation, target }: Side): Relation[] {
  const fitting = target.relations.filter(
    (each) =>
      each !== relation &&
      each.kind === OPPOSITE[relation.kind] &&
      each.owner !== relation.owner &&
      leadsTo(graph, each, entity, relation),
  );
  const naming = fitting.filter(({ inverse }) => inverse?.value === relation.path);
  if (naming.length > 0) return naming;
  // One that names a column, as `(user) => user.id` does, has no other side yet.
  const isTaken = (each: Relation): boolean =>
    (each.inverse !== undefined && findMember(entity, each.inverse.value)?.kind !== 'column') ||
    entity.relations.some(
      (own) => own !== relation && own.inverse?.value === each.path && own.target.id === target.id,
    );
  return fitting.filter((each) => !isTaken(each));
}

/** How to mend a wrong inverse: the end of the message, and the fixes. */
export function mendInverse(graph: GraphView, side: Side): { advice: string; fixes: Fix[] } {
  const { entity, relation, target } = side;
  const member = refOf(entity, relation);
  const fitting = fittingInverses(graph, side);
  const fixes = fitting.map(({ path }): Fix => ({
    title: `Point the inverse at ${target.name}.${path}`,
    safe: false,
    changes: [{ kind: 'set-inverse', member, property: path }],
  }));
  if (fitting.length > 0)
    return { advice: `Did you mean ${fitting.map((each) => nameOf(target, each)).join(' or ')}?`, fixes };
  const property =
    !side.named && relation.inverse && !relation.inverse.value.includes('.')
      ? relation.inverse.value
      : undefined;
  fixes.push({
    title: `Add the other side to ${target.name}`,
    safe: false,
    changes: [{ kind: 'add-other-side', member, property }],
  });
  if (!relation.owner)
    return {
      advice: `${target.name} needs a ${OPPOSITE[relation.kind]} to ${entity.name} for it to name.`,
      fixes,
    };
  fixes.unshift({ title: 'Remove the inverse', safe: false, changes: [{ kind: 'remove-inverse', member }] });
  return { advice: `Remove the inverse, or add a ${OPPOSITE[relation.kind]} to ${target.name}.`, fixes };
}

export const UNTRUE_BUT_LOADS = 'the mapping says something untrue, though this side still loads';

/** What a wrong inverse leads to. */
export function effectOfWrongInverse(side: Side, otherwise: string): string {
  const { label, validatesInverses } = side.entity.setting.behaviour;
  if (validatesInverses) return `${label} will refuse to start`;
  return loadsAnyway(side) ? UNTRUE_BUT_LOADS : otherwise;
}

/** Of the two sides of one fault, the one that reports it. */
export function reportsForPair(own: Member, other: Member): boolean {
  return own.span.file === other.span.file
    ? own.span.start >= other.span.start
    : own.span.file < other.span.file;
}

/** Whether the ORM refuses to start when an owner names `other` as its inverse, and that owns too. */
export function rejectsSecondOwner({ setting }: Entity, other: Relation): boolean {
  const { validatesInverses, overlooksSecondOwner } = setting.behaviour;
  return validatesInverses && other.owner === true && (other.inverse !== undefined || !overlooksSecondOwner);
}
