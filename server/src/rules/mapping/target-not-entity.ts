import type { Entity } from '../../model/entity';
import type { Relation, Target } from '../../model/member';
import type { MappingRule, Problem } from '../rule';
import { nameOf } from '../support/names';
import { concreteEntities } from '../support/per-graph';

export const targetNotEntity: MappingRule = {
  id: 'target-not-entity',
  summary: 'The target of a relation is no entity',
  severity: 'error',
  *check(graph) {
    for (const entity of concreteEntities(graph)) {
      for (const relation of entity.relations) {
        yield* checkTarget(entity, relation, relation.target);
        if (relation.joinTable?.pivot) yield* checkTarget(entity, relation, relation.joinTable.pivot);
      }
    }
  },
};

function* checkTarget(
  entity: Entity,
  relation: Relation,
  { status, form, name, span, declaration }: Target,
): Iterable<Problem> {
  const { label, acceptsStringTargets } = entity.setting.behaviour;
  if (status === 'not-entity') {
    const subject = nameOf(entity, relation);
    const related = declaration && [{ span: declaration, message: `${name} is declared here` }];
    yield {
      span,
      subject,
      related,
      message: `${subject} points at ${name}, which is no entity, so ${label} will refuse to start. Map ${name} as an entity, or point at one that is.`,
    };
  } else if (form === 'string' && !acceptsStringTargets && relation.options.entity?.value === name) {
    const subject = nameOf(entity, relation);
    yield {
      span,
      subject,
      message: `${subject} names its target by a string, which this version of ${label} rejects at start-up. Write () => ${name}.`,
    };
  }
}
