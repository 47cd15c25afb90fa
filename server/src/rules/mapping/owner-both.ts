import type { Severity } from '../../findings/finding';
import type { Fix } from '../../findings/fix';
import type { Entity } from '../../model/entity';
import type { Relation } from '../../model/member';
import type { MappingRule, Problem } from '../rule';
import { declaredHere, nameOf, refOf } from '../support/names';
import { rejectsSecondOwner, reportsForPair, type Side } from '../support/sides';

export const ownerBoth: MappingRule = {
  id: 'owner-both',
  summary: 'Both sides hold a key or a join table',
  severity: 'error',
  *checkSide(side) {
    if (!side.relation.owner) return;
    if (side.other) yield* checkLinked(side, side.other);
    else if (!side.relation.inverse) yield* checkUnlinked(side);
  },
};

function* checkLinked({ entity, relation, target }: Side, other: Relation): Iterable<Problem> {
  if (!other.owner || other.kind !== relation.kind || relation.kind === 'many-to-one') return;
  const outcome = outcomeOf(entity, relation, target, other);
  if (!outcome) return;
  const subject = nameOf(entity, relation);
  const span = relation.ownerWritten ?? relation.span;
  if (other === relation) {
    yield {
      span,
      subject,
      message: `${subject} owns the relation and names itself as the inverse, so ${outcome.effect}. Remove the inverse, or give it a property of its own.`,
    };
    return;
  }
  const disown = (owner: Entity, each: Relation, inverse: Relation): Fix => ({
    title: `Make ${nameOf(owner, each)} the inverse side`,
    safe: false,
    changes: [{ kind: 'set-owner', member: refOf(owner, each), owner: false, inverse: inverse.path }],
  });
  yield {
    span,
    subject,
    severity: outcome.severity,
    message: `${subject} and ${nameOf(target, other)} both own the relation, so ${outcome.effect}. Let only one of them own it.`,
    related: [declaredHere(target, other)],
    fixes: [disown(entity, relation, other), disown(target, other, relation)],
  };
}

function outcomeOf(
  entity: Entity,
  relation: Relation,
  target: Entity,
  other: Relation,
): { severity: Severity; effect: string } | undefined {
  const { label, overlooksSecondOwner } = entity.setting.behaviour;
  if (rejectsSecondOwner(entity, other))
    return { severity: 'error', effect: `${label} will refuse to start` };
  const isMutual = other.inverse?.value === relation.path;
  if (other === relation || (other.inverse && !isMutual) || relation.opaque || other.opaque) return undefined;
  const isShared = shareStorage(entity, relation, target, other);
  const severity = isMutual && !isShared ? 'error' : 'warning';
  // The join table that is built last serves both sides, and each takes its first column for its own.
  if (relation.kind === 'many-to-many')
    return overlooksSecondOwner
      ? undefined
      : {
          severity,
          effect: 'saving a link through one of them swaps its two ids, and joins the wrong rows or fails',
        };
  return isShared
    ? undefined
    : {
        severity,
        effect: 'each has its own key column, and a link saved on one side is missing on the other',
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
  if (!relation.stored || !other.stored || !reportsForPair(relation, other)) return;
  const subject = nameOf(entity, relation);
  const { label, validatesInverses } = entity.setting.behaviour;
  const pivot = relation.joinTable?.pivot;
  if (validatesInverses && pivot?.id !== undefined && pivot.id === other.joinTable?.pivot?.id) {
    const message = `${subject} and ${nameOf(target, other)} both own the pivot entity ${pivot.name}, so ${label} will refuse to start. Let one of them be mapped by the other.`;
    yield { span: pivot.span, subject, message, related: [declaredHere(target, other)] };
    return;
  }
  if (shareStorage(entity, relation, target, other)) return;
  yield {
    span: relation.span,
    subject,
    severity: 'info',
    message: `${subject} and ${nameOf(target, other)} each own a relation to the other's class, so they are stored apart. If they are meant as one relation, make one the inverse of the other.`,
    related: [declaredHere(target, other)],
  };
}
