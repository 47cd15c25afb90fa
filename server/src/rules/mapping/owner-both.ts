import type { Fix } from '../../findings/fix';
import type { Entity } from '../../model/entity';
import type { Relation } from '../../model/member';
import type { MappingRule, Problem } from '../rule';
import { declaredHere, nameOf, refOf } from '../support/names';
import { reportsForPair, sidesOf, type Side } from '../support/sides';

export const ownerBoth: MappingRule = {
  id: 'owner-both',
  summary: 'Both sides hold a key or a join table',
  severity: 'error',
  *check(graph) {
    for (const side of sidesOf(graph)) {
      if (!side.relation.owner) continue;
      if (side.other) yield* checkLinked(side, side.other);
      else if (!side.relation.inverse) yield* checkUnlinked(side);
    }
  },
};

function* checkLinked({ entity, relation, target }: Side, other: Relation): Iterable<Problem> {
  if (other === relation || !other.owner || other.kind !== relation.kind || relation.kind === 'many-to-one')
    return;
  const isMutual = other.inverse?.value === relation.path;
  const { label, validatesInverses } = entity.setting.behaviour;

  if (!validatesInverses && ((other.inverse && !isMutual) || shareStorage(entity, relation, target, other)))
    return;
  const subject = nameOf(entity, relation);
  const storage = relation.kind === 'one-to-one' ? 'key column' : 'join table';
  const effect = validatesInverses
    ? `${label} will refuse to start`
    : `each has its own ${storage}, and a link saved on one side is missing on the other`;
  const disown = (owner: Entity, each: Relation, inverse: Relation): Fix => ({
    title: `Make ${nameOf(owner, each)} the inverse side`,
    safe: false,
    changes: [{ kind: 'set-owner', member: refOf(owner, each), owner: false, inverse: inverse.path }],
  });
  yield {
    span: relation.ownerWritten ?? relation.span,
    subject,
    severity: isMutual || validatesInverses ? 'error' : 'warning',
    message: `${subject} and ${nameOf(target, other)} both own the relation, so ${effect}. Let only one of them own it.`,
    related: [declaredHere(target, other)],
    fixes: [disown(entity, relation, other), disown(target, other, relation)],
  };
}

/** Both sides may spell out one join table, or one key seen from either end. */
function shareStorage(entity: Entity, relation: Relation, target: Entity, other: Relation): boolean {
  if (relation.opaque || other.opaque) return true;
  if (relation.joinTable)
    return (
      relation.joinTable.name?.written !== undefined &&
      relation.joinTable.name.value === other.joinTable?.name?.value
    );
  const joinsByOwnKey = (owner: Entity, { joinColumns }: Relation): boolean =>
    joinColumns.some(
      ({ name }) =>
        name && owner.columns.some((column) => column.primary && column.name?.value === name.value),
    );
  const isReversed = ({ joinColumns }: Relation, to: Entity): boolean =>
    joinColumns.some(
      ({ referenced }) =>
        referenced && to.columns.some(({ path, primary }) => path === referenced.value && !primary),
    );
  return (
    isReversed(relation, target) ||
    isReversed(other, entity) ||
    (joinsByOwnKey(entity, relation) && joinsByOwnKey(target, other))
  );
}

function* checkUnlinked({ entity, relation, target }: Side): Iterable<Problem> {
  const isByKey = relation.keyAttributes.length > 0;
  if (entity === target || relation.inverseUnreadable || (relation.kind === 'many-to-one') !== isByKey)
    return;
  const between = (from: Entity, to: Entity): Relation[] =>
    from.relations.filter((each) => each.target.id === to.id);
  const [other, another] = between(target, entity);
  if (
    !other?.owner ||
    another ||
    other.inverse ||
    other.kind !== relation.kind ||
    between(entity, target).length > 1
  )
    return;
  if (!reportsForPair(relation, other) || shareStorage(entity, relation, target, other)) return;
  const subject = nameOf(entity, relation);
  yield {
    span: relation.span,
    subject,
    severity: 'info',
    message: `${subject} and ${nameOf(target, other)} each own a relation to the other's class, so they are stored apart. If they are meant as one relation, make one the inverse of the other.`,
    related: [declaredHere(target, other)],
  };
}
