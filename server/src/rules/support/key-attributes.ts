import type { Entity } from '../../model/entity';
import type { Column, KeyAttribute } from '../../model/member';
import { hasRows } from '../../model/navigate';
import type { GraphView } from './graph-view';
import { referrersBy } from './referrers';
import { sidesIn, type Side } from './sides';

/** An association that finds its rows by a key attribute, with both ends resolved. */
export interface KeyUse extends Side {
  key: KeyAttribute;
  holder: Entity;
  pointsAt: Entity;
  /** The attribute, where the holder declares it. */
  column?: Column;
}

export function keyUsesOf(graph: GraphView, side: Side): KeyUse[] {
  return side.relation.keyAttributes.flatMap((key): KeyUse[] => {
    const [holder, pointsAt] = [graph.entities.get(key.holder ?? ''), graph.entities.get(key.pointsAt ?? '')];
    if (!holder || !pointsAt) return [];
    const column =
      holder.columns.find(({ path }) => path === key.name) ??
      holder.columns.find(({ name }) => name && name.value === key.name);
    return [{ ...side, key, holder, pointsAt, column }];
  });
}

const usersOfKeysIn = referrersBy(({ relations }) =>
  relations.flatMap(({ keyAttributes }) => keyAttributes.map(({ holder }) => holder)),
);

/** The uses, by any entity, of the keys that one entity holds. */
export function keyUsesIn(graph: GraphView, holder: Entity): KeyUse[] {
  const isHeld = (key: KeyAttribute): boolean => key.holder === holder.id;
  return usersOfKeysIn(graph, holder)
    .filter(hasRows)
    .flatMap((user) =>
      sidesIn(
        graph,
        user,
        user.relations.filter(({ keyAttributes }) => keyAttributes.some(isHeld)),
      ),
    )
    .flatMap((side) => keyUsesOf(graph, side).filter(({ key }) => isHeld(key)));
}
