import type { Relation } from '../../model/member';
import type { MappingRule, Problem } from '../rule';
import { declaredHere, nameOf, refOf } from '../support/names';
import type { Side } from '../support/sides';

export const inverseUndeclared: MappingRule = {
  id: 'inverse-undeclared',
  summary: 'A many-to-many owner does not name its inverse',
  severity: 'error',
  *checkSide(side) {
    const { entity, relation, target, other } = side;
    if (
      !entity.setting.behaviour.needsInverseOnOwner ||
      relation.kind !== 'many-to-many' ||
      relation.owner !== false
    )
      return;
    if (other?.kind !== 'many-to-many' || !other.owner || other.inverseUnreadable) return;
    if (!other.inverse) yield namesNone(side, other);
    else if (!target.relations.some(({ owner, inverse }) => owner && inverse?.value === relation.path))
      yield namesAnother(side, other);
  },
};

function namesNone({ entity, relation, target }: Side, owner: Relation): Problem {
  const [subject, inverse] = [nameOf(target, owner), nameOf(entity, relation)];
  // Once it is named, the inverse side's rules decide the join table's second foreign key.
  const keepsSchema = ['onDelete', 'onUpdate'].every(
    (name) => (relation.options[name]?.value ?? 'CASCADE') === 'CASCADE',
  );
  return {
    span: owner.target.span,
    subject,
    message: `${subject} owns the relation but does not name its inverse, so loading ${inverse} will throw. Name ${relation.path} as the inverse.`,
    related: [declaredHere(entity, relation)],
    fixes: [
      {
        title: `Name ${inverse} as the inverse`,
        safe: keepsSchema && !relation.opaque,
        changes: [{ kind: 'set-inverse', member: refOf(target, owner), property: relation.path }],
      },
    ],
  };
}

function namesAnother({ entity, relation, target }: Side, owner: Relation): Problem {
  const subject = nameOf(entity, relation);
  return {
    span: relation.inverse?.span ?? relation.span,
    subject,
    message: `${subject} is mapped by ${nameOf(target, owner)}, which names ${owner.inverse?.value} as its inverse instead, so loading it will throw. Make the two name each other, or remove ${relation.path}.`,
    related: [declaredHere(target, owner)],
  };
}
