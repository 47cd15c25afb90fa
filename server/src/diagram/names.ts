import type { EntityId } from '../model/member';
import type { DiagramEntity } from './diagram';

/** A name for each entity that no other has: two packages may both have a `User`. */
export function distinctNames(entities: DiagramEntity[]): Map<EntityId, string> {
  const uses = new Map<string, number>();
  return new Map(
    entities.map(({ id, name }) => {
      const use = (uses.get(name) ?? 0) + 1;
      uses.set(name, use);
      return [id, use === 1 ? name : `${name} (${use})`];
    }),
  );
}
