import type { Entity } from '../../model/entity';
import type { Relation } from '../../model/member';
import { findMember, isToMany } from '../../model/navigate';
import type { MappingRule } from '../rule';
import { nameOf, refOf } from '../support/names';
import { descendantsOf } from '../support/referrers';

export const collectionUninitialized: MappingRule = {
  id: 'collection-uninitialized',
  summary: 'A to-many property does not start as a Collection',
  severity: 'warning',
  *checkGraph(graph) {
    for (const entity of graph.entities.values()) {
      if (entity.setting.behaviour.collections !== 'wrapper') continue;
      for (const relation of entity.relations) {
        if (!isToMany(relation) || relation.style === 'schema') continue;
        const wrong = relation.initializers.find(({ value }) => value === 'array' || value === 'nothing');
        if (
          !wrong &&
          (relation.alwaysInitialized ||
            descendantsOf(graph, entity).some((each) => isInitializedIn(each, relation)))
        )
          continue;
        const subject = nameOf(entity, relation);
        const isArray = wrong?.value === 'array';
        const fault = isArray
          ? 'starts as an array, but is a Collection once loaded, so code that works on a new entity throws on a loaded one'
          : `is ${relation.initializers.length > 0 ? 'not always' : 'never'} given a Collection, so using it on an entity made with new throws`;
        const isDeclaredSo = relation.type?.wrappers[0] === 'Collection';
        yield {
          span: wrong?.span ?? relation.span,
          subject,
          message: `${subject} ${fault}. Initialise it with new Collection(this).`,
          fixes: [
            {
              title: 'Initialise with new Collection(this)',
              safe: isDeclaredSo && relation.initializers.length === 0,
              changes: [{ kind: 'initialize-collection', member: refOf(entity, relation) }],
            },
          ],
        };
      }
    }
  },
};

function isInitializedIn(subclass: Entity, { path }: Relation): boolean {
  return findMember(subclass, path)?.alwaysInitialized === true;
}
