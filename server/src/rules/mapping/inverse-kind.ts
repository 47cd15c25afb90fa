import type { Severity } from '../../findings/finding';
import type { Entity } from '../../model/entity';
import type { Relation } from '../../model/member';
import { primaryKeyOf } from '../../model/navigate';
import type { MappingRule } from '../rule';
import { declaredHere, nameOf } from '../support/names';
import {
  fittingInverses,
  mendInverse,
  OPPOSITE,
  rejectsSecondOwner,
  UNTRUE_BUT_LOADS,
} from '../support/sides';
import { columnsOf, uniquenessOf } from '../support/uniqueness';

export const inverseKind: MappingRule = {
  id: 'inverse-kind',
  summary: 'The two sides disagree on one and many',
  severity: 'error',
  *checkSide(side, graph) {
    const { entity, relation, target, other } = side;
    if (!other || other.kind === OPPOSITE[relation.kind]) return;
    // The side that suffers reports the fault.
    if (holdsKey(relation) && !holdsKey(other) && other.inverse?.value === relation.path) return;
    const subject = nameOf(entity, relation);
    const { label, validatesInverses } = entity.setting.behaviour;
    const isRefused = relation.owner ? rejectsSecondOwner(entity, other) : validatesInverses;
    const { severity, effect } = isRefused
      ? { severity: 'error' as const, effect: `${label} will refuse to start` }
      : outcomeOf(relation, target, other);
    const mend = mendInverse(graph, side);
    const hasBetter = fittingInverses(graph, side).length > 0;
    yield {
      span: relation.inverse?.span ?? relation.span,
      subject,
      severity,
      message: `${subject} is ${relation.kind}, but its inverse ${nameOf(target, other)} is ${other.kind}, so ${effect}. ${hasBetter ? mend.advice : `Make that side ${OPPOSITE[relation.kind]}, or this one ${OPPOSITE[other.kind]}.`}`,
      related: [declaredHere(target, other)],
      fixes: hasBetter ? mend.fixes : [],
    };
  },
};

function holdsKey({ owner, kind }: Relation): boolean {
  return owner !== false && kind !== 'many-to-many';
}

const STILL_LOADS = { severity: 'warning', effect: UNTRUE_BUT_LOADS } as const;

function outcomeOf(
  relation: Relation,
  target: Entity,
  other: Relation,
): { severity: Severity; effect: string } {
  if (holdsKey(relation)) return STILL_LOADS;
  if (relation.owner)
    return {
      severity: 'error',
      effect: 'the two are stored apart, and a link made on one side is missing on the other',
    };
  if (!holdsKey(other) || relation.kind === 'many-to-many')
    return { severity: 'error', effect: 'loading it will throw' };
  if (relation.kind === 'one-to-one')
    return /^(?:unique|nullable)$/.test(uniquenessOf(target, [other.path]))
      ? STILL_LOADS
      : { severity: 'warning', effect: 'it will load any one of the rows that point here' };
  if (!isMadeUnique(target, other)) return STILL_LOADS;
  const effect = 'a second item will break the unique constraint on the key';
  return target.managed && !target.setting.behaviour.leavesSchemaToMigrations
    ? { severity: 'error', effect }
    : { severity: 'warning', effect: `${effect} if the table follows the mapping` };
}

/** The key of a one-to-one gets no unique constraint without a foreign key, nor as part of a larger primary key. */
function isMadeUnique(entity: Entity, { constrained, path }: Relation): boolean {
  const own = columnsOf(entity, path);
  const primary = primaryKeyOf(entity).flatMap((member) => columnsOf(entity, member.path));
  return constrained && !(primary.length > own.length && own.every((column) => primary.includes(column)));
}
