import type { Entity } from '../../model/entity';
import type { Relation } from '../../model/member';
import { unclear } from '../../orms/spelling';
import type { Patch } from '../patch';

/** One relation of a path, and where it leads. */
export interface Hop {
  relation: Relation;
  target: Entity;
}

export type Hops = [Hop, ...Hop[]];

/** An embedded relation takes several names of the path. */
export function hopsOf(patch: Patch, entity: Entity, path: string): Hops {
  const relation =
    entity.relations.find((each) => `${path}.`.startsWith(`${each.path}.`)) ?? unclear('no such relation');
  const hop = { relation, target: patch.entity(relation.target.id) };
  const rest = path.slice(relation.path.length + 1);
  return rest === '' ? [hop] : [hop, ...hopsOf(patch, hop.target, rest)];
}

export function pathOf(hops: Hop[]): string {
  return hops.map(({ relation }) => relation.path).join('.');
}
