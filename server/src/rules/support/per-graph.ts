import type { Entity } from '../../model/entity';
import type { EntityGraph } from '../../model/graph';
import { hasRows } from '../../model/navigate';

function oncePer<Key extends object, T>(compute: (key: Key) => T): (key: Key) => T {
  const known = new WeakMap<Key, T>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined && !known.has(key)) known.set(key, (value = compute(key)));
    return value as T;
  };
}

/** Works something out once per graph, for all the rules that ask. */
export const perGraph: <T>(compute: (graph: EntityGraph) => T) => (graph: EntityGraph) => T = oncePer;

/** For what depends on one entity alone. An entity that an edit does not bear on stays the same object. */
export const perEntity: <T>(compute: (entity: Entity) => T) => (entity: Entity) => T = oncePer;

/** Abstract entities and embeddables are checked through these. */
export const concreteEntities = perGraph((graph) => [...graph.entities.values()].filter(hasRows));
