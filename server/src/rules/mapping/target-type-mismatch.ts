import { areKin, isToMany } from '../../model/navigate';
import type { MappingRule } from '../rule';
import { nameOf, refOf } from '../support/names';

export const targetTypeMismatch: MappingRule = {
  id: 'target-type-mismatch',
  summary: "The property's type and the relation's target differ",
  severity: 'warning',
  *checkSide({ entity, relation, target }, graph) {
    const { type } = relation;
    if (!type?.elementClass || relation.holdsKeyOnly) return;
    // A class that is no entity may be a shape of the target, or a collection of the project's own.
    const typed = graph.entities.get(type.elementClass.id);
    if (typed && !areKin(typed, target) && typed.name !== target.name && typed.kind !== 'abstract') {
      const subject = nameOf(entity, relation);
      yield {
        span: type.elementClass.span,
        subject,
        message: `${subject} is typed as ${typed.name}, but its target is ${target.name}, so it will hold ${target.name} rows. Correct the type, or the target.`,
        related: [{ span: relation.target.span, message: `The target is ${target.name}` }],
        fixes: [
          {
            title: `Change the type to ${target.name}`,
            safe: false,
            changes: [
              { kind: 'set-type', member: refOf(entity, relation), type: target.name, entity: target.id },
            ],
          },
        ],
      };
    } else if ((type.many || typed) && type.many !== undefined && type.many !== isToMany(relation)) {
      const subject = nameOf(entity, relation);
      const [declared, loaded] = type.many
        ? ['a list', `one ${target.name}`]
        : [`one ${type.elementClass.name}`, 'a list'];
      yield {
        span: type.span ?? relation.span,
        subject,
        message: `${subject} is typed as ${declared}, but it is ${relation.kind}, so it will hold ${loaded}. Correct the type, or the kind of relation.`,
      };
    }
  },
};
