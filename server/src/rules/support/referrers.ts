import type { Entity } from '../../model/entity';
import type { EntityId } from '../../model/member';
import { WatchedGraph, type GraphView, type Question } from './graph-view';
import { perEntity, perGraph } from './per-graph';

/** Turns "the entities that this one names" into "the entities that name this one". */
export function referrersBy(
  namedBy: (entity: Entity) => (EntityId | undefined)[],
): (graph: GraphView, entity: Entity) => Entity[] {
  const idsOf = perEntity((entity) => [...new Set(namedBy(entity))]);
  const indexOf = perGraph((graph) => {
    const byId = new Map<EntityId | undefined, Entity[]>();
    for (const entity of graph.entities.values())
      for (const id of idsOf(entity)) (byId.get(id) ?? byId.set(id, []).get(id))?.push(entity);
    return byId;
  });
  const question: Question<Entity[]> = (graph, id) => indexOf(graph).get(id) ?? [];
  return (graph, { id }) => (graph instanceof WatchedGraph ? graph.ask(question, id) : question(graph, id));
}

export const descendantsOf = referrersBy(({ ancestors }) => ancestors);
