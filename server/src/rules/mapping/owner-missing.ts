import type { Fix } from '../../findings/fix';
import type { Entity } from '../../model/entity';
import type { Relation } from '../../model/member';
import type { MappingRule, Problem } from '../rule';
import type { GraphView } from '../support/graph-view';
import { keyUsesOf, type KeyUse } from '../support/key-attributes';
import { declaredHere, looseName, nameOf, refOf } from '../support/names';
import { fittingInverses, mendInverse, reportsForPair, type Side } from '../support/sides';

export const ownerMissing: MappingRule = {
  id: 'owner-missing',
  summary: 'No side holds the key or the join table',
  severity: 'error',
  *checkSide(side, graph) {
    yield* side.relation.keyAttributes.length === 0 ? checkSides(graph, side) : checkNamedJoinTable(side);
    for (const use of keyUsesOf(graph, side)) if (use.key.name === undefined) yield* checkKey(use);
  },
};

function* checkSides(graph: GraphView, side: Side): Iterable<Problem> {
  const { entity, relation, target, other } = side;
  const { kind } = relation;
  if (
    (kind !== 'one-to-one' && kind !== 'many-to-many') ||
    relation.owner !== false ||
    relation.inverseUnreadable
  )
    return;
  if (relation.inverse && (other?.kind !== kind || other.owner !== false)) return;
  // A pair is one fault, and a side that names no inverse is reported for itself.
  if (
    other &&
    (!other.inverse || (other.inverse.value === relation.path && !reportsForPair(relation, other)))
  )
    return;
  const subject = nameOf(entity, relation);
  const { label, validatesInverses, ownerAdvice } = entity.setting.behaviour;
  const storage = kind === 'one-to-one' ? 'key column' : 'join table';
  const effect = validatesInverses ? `${label} will refuse to start` : 'loading it will throw';
  const owners = other ? [] : fittingInverses(graph, side);
  const own = (owner: Entity, each: Relation): Fix => ({
    title: `Make ${nameOf(owner, each)} the owner`,
    safe: false,
    changes: [{ kind: 'set-owner', member: refOf(owner, each), owner: true }],
  });
  const fault = other
    ? `Neither ${subject} nor ${nameOf(target, other)} owns the relation`
    : `${subject} neither owns the relation nor names a side that does`;
  const advice = owners[0]
    ? `Name ${nameOf(target, owners[0])} as its inverse.`
    : `Give ${other ? 'one side' : 'it'} ${ownerAdvice[kind]}.`;
  yield {
    span: relation.decorators[0]?.span ?? relation.span,
    subject,
    message: `${fault}, so it has no ${storage} and ${effect}. ${advice}`,
    related: [...(other ? [other] : owners)].map((each) => declaredHere(target, each)),
    fixes: [
      ...(owners.length > 0 ? mendInverse(graph, side).fixes : []),
      own(entity, relation),
      ...(other ? [own(target, other)] : []),
    ],
  };
}

/** A join table that is only a name has no attributes among which to look for the keys. */
function* checkNamedJoinTable({ entity, relation }: Side): Iterable<Problem> {
  const { joinTable, keyAttributes, opaque } = relation;
  if (
    !joinTable?.name?.written ||
    joinTable.pivot ||
    opaque ||
    keyAttributes.every(({ name }) => name !== undefined)
  )
    return;
  const subject = nameOf(entity, relation);
  yield {
    span: joinTable.name.written,
    subject,
    message: `${subject} goes through the table "${joinTable.name.value}" without naming both of its keys, so ${entity.setting.behaviour.label} will refuse to start. Give it a foreignKey and an otherKey, or a model to go through.`,
  };
}

function* checkKey({ entity, relation, holder, pointsAt }: KeyUse): Iterable<Problem> {
  const mayBeMarked =
    holder.open ||
    holder.columns.some(
      ({ references, opaque }) =>
        opaque || (references && references.id === undefined) || references?.status === 'not-entity',
    );
  if (
    relation.opaque ||
    mayBeMarked ||
    holder.columns.some(
      ({ decorators }) => decorators.filter(({ value }) => value === 'ForeignKey').length > 1,
    )
  )
    return;
  const subject = nameOf(entity, relation);
  const names = [`${pointsAt.name}id`, `${relation.path}id`].map(looseName);
  const likely = holder.columns.find(
    ({ path, references }) => !references && names.includes(looseName(path)),
  );
  yield {
    span: relation.target.span,
    subject,
    message: `${subject} names no key, and no attribute of ${holder.name} is marked as one to ${pointsAt.name}, so Sequelize will refuse to start. Add @ForeignKey(() => ${pointsAt.name}) to ${likely ? nameOf(holder, likely) : 'the key attribute'}.`,
    related: [
      likely
        ? declaredHere(holder, likely)
        : { span: holder.span, message: `${holder.name} is declared here` },
    ],
    fixes: likely && [
      {
        title: `Mark ${nameOf(holder, likely)} as the key`,
        safe: false,
        changes: [{ kind: 'set-foreign-key', member: refOf(holder, likely), target: pointsAt.id }],
      },
    ],
  };
}
