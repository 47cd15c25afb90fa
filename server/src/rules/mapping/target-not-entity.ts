import type { Entity } from '../../model/entity';
import type { Relation, Target } from '../../model/member';
import type { MappingRule, Problem } from '../rule';
import type { GraphView } from '../support/graph-view';
import { nameOf, refOf } from '../support/names';

export const targetNotEntity: MappingRule = {
  id: 'target-not-entity',
  summary: 'The target of a relation is no entity',
  severity: 'error',
  *checkEntity(entity, graph) {
    for (const relation of entity.relations) {
      yield* checkClass(graph, entity, relation, relation.target);
      if (relation.joinTable?.pivot) yield* checkClass(graph, entity, relation, relation.joinTable.pivot);
      if (!entity.setting.behaviour.acceptsStringTargets) yield* checkString(entity, relation);
    }
  },
};

function* checkClass(
  graph: GraphView,
  entity: Entity,
  relation: Relation,
  { status, id, name, span, declaration }: Target,
): Iterable<Problem> {
  const { label, validatesTargets } = entity.setting.behaviour;
  const found = graph.entities.get(id ?? '');
  const isAbstract = validatesTargets && found?.kind === 'abstract' && !found.inheritance && !found.opaque;
  if (status !== 'not-entity' && !isAbstract) return;
  const subject = nameOf(entity, relation);
  const effect =
    found?.kind === 'embeddable'
      ? 'there is no table for its key to refer to'
      : `${label} will refuse to start`;
  const advice = isAbstract
    ? `Point at a subclass, or give ${name} an inheritance strategy.`
    : `Map ${name} as an entity, or point at one that is.`;
  yield {
    span,
    subject,
    related: declaration && [{ span: declaration, message: `${name} is declared here` }],
    message: `${subject} points at ${name}, which is ${isAbstract ? 'abstract' : 'no entity'}, so ${effect}. ${advice}`,
  };
}

/** A function that gives a string is still accepted. */
function* checkString(entity: Entity, relation: Relation): Iterable<Problem> {
  const { form, status, name, span } = relation.target;
  if (form !== 'string' || relation.options.entity?.value !== name) return;
  const subject = nameOf(entity, relation);
  const member = refOf(entity, relation);
  yield {
    span,
    subject,
    message: `${subject} names its target by a string, which this version of ${entity.setting.behaviour.label} rejects at start-up. Write () => ${name}.`,
    fixes:
      status === 'entity'
        ? [{ title: `Write () => ${name}`, safe: false, changes: [{ kind: 'refer-to-target', member }] }]
        : [],
  };
}
