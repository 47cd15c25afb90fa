import type { MappingRule } from '../rule';
import { declaredHere, nameOf, refOf } from '../support/names';
import { sidesOf } from '../support/sides';

export const inverseUndeclared: MappingRule = {
  id: 'inverse-undeclared',
  summary: 'A many-to-many owner does not name its inverse',
  severity: 'error',
  *check(graph) {
    for (const { entity, relation, target, other } of sidesOf(graph)) {
      if (
        !entity.setting.behaviour.needsInverseOnOwner ||
        relation.kind !== 'many-to-many' ||
        relation.owner !== false
      )
        continue;
      if (other?.kind !== 'many-to-many' || !other.owner || other.inverse || other.inverseUnreadable)
        continue;
      const [subject, inverse] = [nameOf(target, other), nameOf(entity, relation)];
      yield {
        span: other.target.span,
        subject,
        message: `${subject} owns the relation but does not name its inverse, so loading ${inverse} will throw. Name ${relation.path} as the inverse.`,
        related: [declaredHere(entity, relation)],
        fixes: [
          {
            title: `Name ${inverse} as the inverse`,
            // Once it is named, the inverse side's rules decide the join table's second foreign key.
            safe:
              !relation.opaque &&
              ['onDelete', 'onUpdate'].every(
                (name) => (relation.options[name]?.value ?? 'CASCADE') === 'CASCADE',
              ),
            changes: [{ kind: 'set-inverse', member: refOf(target, other), property: relation.path }],
          },
        ],
      };
    }
  },
};
