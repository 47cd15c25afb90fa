import { groupBy } from '../../findings/group-by';
import type { Entity } from '../../model/entity';
import type { EntityGraph } from '../../model/graph';
import type { Column, KeyAttribute } from '../../model/member';
import { perGraph } from './per-graph';
import { sidesOf, type Side } from './sides';

/** An association that finds its rows by a key attribute, with both ends resolved. */
export interface KeyUse extends Side {
  key: KeyAttribute;
  holder: Entity;
  pointsAt: Entity;
  /** The attribute, where the holder declares it. */
  column?: Column;
}

export const keyUsesOf = perGraph((graph) =>
  sidesOf(graph).flatMap((side) =>
    side.relation.keyAttributes.flatMap((key): KeyUse[] => {
      const [holder, pointsAt] = [
        graph.entities.get(key.holder ?? ''),
        graph.entities.get(key.pointsAt ?? ''),
      ];
      if (!holder || !pointsAt) return [];
      const column =
        holder.columns.find(({ path }) => path === key.name) ??
        holder.columns.find(({ name }) => name && name.value === key.name);
      return [{ ...side, key, holder, pointsAt, column }];
    }),
  ),
);

const usesByHolder = perGraph((graph) => groupBy(keyUsesOf(graph), ({ holder }) => holder));

export function keyUsesIn(graph: EntityGraph, holder: Entity): KeyUse[] {
  return usesByHolder(graph).get(holder) ?? [];
}
