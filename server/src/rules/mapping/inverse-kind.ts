import type { Severity } from '../../findings/finding';
import type { Relation } from '../../model/member';
import type { MappingRule } from '../rule';
import { declaredHere, nameOf } from '../support/names';
import { fittingInverses, mendInverse, OPPOSITE, sidesOf } from '../support/sides';

export const inverseKind: MappingRule = {
  id: 'inverse-kind',
  summary: 'The two sides disagree on one and many',
  severity: 'error',
  *check(graph) {
    for (const side of sidesOf(graph)) {
      const { entity, relation, target, other } = side;
      if (!other || other.kind === OPPOSITE[relation.kind]) continue;
      // The side that suffers reports the fault.
      if (holdsKey(relation) && !holdsKey(other) && other.inverse?.value === relation.path) continue;
      const subject = nameOf(entity, relation);
      const { label, validatesInverses } = entity.setting.behaviour;
      const { severity, effect } =
        validatesInverses && (!relation.owner || other.owner)
          ? { severity: 'error' as const, effect: `${label} will refuse to start` }
          : outcomeOf(relation, other);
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
    }
  },
};

function holdsKey({ owner, kind }: Relation): boolean {
  return owner !== false && kind !== 'many-to-many';
}

function outcomeOf(relation: Relation, other: Relation): { severity: Severity; effect: string } {
  if (holdsKey(relation))
    return { severity: 'warning', effect: 'the mapping says something untrue, though this side still loads' };
  if (relation.owner)
    return {
      severity: 'error',
      effect: 'the two are stored apart, and a link made on one side is missing on the other',
    };
  if (!holdsKey(other)) return { severity: 'error', effect: 'loading it will throw' };
  if (relation.kind === 'one-to-one')
    return { severity: 'warning', effect: 'it will load any one of the rows that point here' };
  if (relation.kind === 'many-to-many') return { severity: 'error', effect: 'loading it will throw' };
  // Only a key that the ORM constrains is also made unique.
  return other.constrained
    ? { severity: 'error', effect: 'a second item will break the unique constraint on the key' }
    : { severity: 'warning', effect: 'the mapping says something untrue, though this side still loads' };
}
