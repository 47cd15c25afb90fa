import type { Entity } from '../../model/entity';
import type { EntityGraph } from '../../model/graph';
import type { EntityId } from '../../model/member';

/** Works something out once per graph, for all the rules that ask. */
export function perGraph<T>(compute: (graph: EntityGraph) => T): (graph: EntityGraph) => T {
  const known = new WeakMap<EntityGraph, T>();
  return (graph) => {
    if (!known.has(graph)) known.set(graph, compute(graph));
    return known.get(graph) as T;
  };
}

/** The entities that have rows. Abstract ones and embeddables are checked through these. */
export const concreteEntities = perGraph((graph) =>
  [...graph.entities.values()].filter(({ kind }) => kind === 'table' || kind === 'view'),
);

const descendantsById = perGraph((graph) => {
  const byId = new Map<EntityId, Entity[]>();
  for (const entity of graph.entities.values()) {
    for (const id of entity.ancestors) (byId.get(id) ?? byId.set(id, []).get(id))?.push(entity);
  }
  return byId;
});

export function descendantsOf(graph: EntityGraph, entity: Entity): Entity[] {
  return descendantsById(graph).get(entity.id) ?? [];
}
