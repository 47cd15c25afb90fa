import type { Entity } from '../../model/entity';
import type { EntityGraph, EntityLookup } from '../../model/graph';
import type { EntityId } from '../../model/member';

/** The graph as the check of one entity sees it. It can be asked about an entity, and cannot be gone through. */
export type GraphView = EntityGraph | WatchedGraph;

type Answer = Entity | Entity[] | undefined;
export type Question<T extends Answer> = (graph: EntityGraph, id: EntityId) => T;

export interface Asked {
  question: Question<Answer>;
  id: EntityId;
  answer: Answer;
}

const entityById: Question<Entity | undefined> = (graph, id) => graph.entities.get(id);

/** Notes what it is asked, so that a result can be kept for as long as the answers stay the same. */
export class WatchedGraph implements EntityLookup {
  readonly asked: Asked[] = [];
  readonly entities = { get: (id: EntityId): Entity | undefined => this.ask(entityById, id) };

  constructor(private readonly graph: EntityGraph) {}

  ask<T extends Answer>(question: Question<T>, id: EntityId): T {
    const known = this.asked.find((each) => each.id === id && each.question === question);
    if (known) return known.answer as T;
    const answer = question(this.graph, id);
    this.asked.push({ question, id, answer });
    return answer;
  }
}

/** An entity that an edit does not bear on stays the same object. */
export function answersAlike(graph: EntityGraph, asked: Asked[]): boolean {
  return asked.every(({ question, id, answer }) => {
    const now = question(graph, id);
    if (!Array.isArray(now) || !Array.isArray(answer)) return now === answer;
    return now.length === answer.length && now.every((entity, at) => entity === answer[at]);
  });
}
