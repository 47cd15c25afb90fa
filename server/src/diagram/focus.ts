import type { EntityId } from '../model/member';
import type { Diagram } from './diagram';

/** Some entities with their neighbours, and the relations that touch them. */
export function around({ entities, relations }: Diagram, centres: ReadonlySet<EntityId>): Diagram {
  const touching = relations.filter(({ from, to }) => centres.has(from) || centres.has(to));
  const kept = new Set([...centres, ...touching.flatMap(({ from, to }) => [from, to])]);
  for (const { id, parent } of entities) {
    if (parent !== undefined && (centres.has(id) || centres.has(parent))) kept.add(id).add(parent);
  }
  return only({ entities, relations: touching }, kept);
}

/** Some entities, and the lines between them. */
export function only({ entities, relations }: Diagram, kept: ReadonlySet<EntityId>): Diagram {
  return {
    entities: entities
      .filter(({ id }) => kept.has(id))
      .map((entity) => (kept.has(entity.parent ?? entity.id) ? entity : { ...entity, parent: undefined })),
    relations: relations.filter(({ from, to }) => kept.has(from) && kept.has(to)),
  };
}
