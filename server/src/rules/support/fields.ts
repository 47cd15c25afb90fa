import type { Entity } from '../../model/entity';
import type { EntityGraph } from '../../model/graph';
import { membersOf } from '../../model/navigate';
import { descendantsOf } from './per-graph';

/** Whether an entity certainly has no such property. What lies beyond a relation or in a JSON column is not judged. */
export function lacksPath(graph: EntityGraph, entity: Entity, path: string): boolean {
  const mayHave = (each: Entity): boolean =>
    !each.allNamesKnown ||
    membersOf(each).some(
      (member) => member.path === path || (member.kind !== 'embed' && path.startsWith(`${member.path}.`)),
    ) ||
    (each.open && each.unmapped.some(({ value }) => value === path || path.startsWith(`${value}.`)));
  // A single table, or an abstract base, stands for its subclasses too.
  const standsForOthers = entity.inheritance !== undefined || entity.kind === 'abstract';
  return !mayHave(entity) && !(standsForOthers && descendantsOf(graph, entity).some(mayHave));
}

export function pathsOf(entity: Entity): string[] {
  return membersOf(entity).map(({ path }) => path);
}
