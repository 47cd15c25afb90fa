import { isToMany } from '../../model/navigate';
import type { MappingRule } from '../rule';
import { checkKeying, fixedByOwner, INDEX_BY } from '../support/index-by';
import { nameOf } from '../support/names';
import { sidesOf } from '../support/sides';

export const indexByNotUnique: MappingRule = {
  ...INDEX_BY,
  *check(graph) {
    for (const { entity, relation, target } of sidesOf(graph)) {
      const fixed =
        relation.indexBy && isToMany(relation) ? fixedByOwner(graph, entity, relation) : undefined;
      if (!relation.indexBy || !fixed) continue;
      const problem = checkKeying(graph, {
        rows: nameOf(entity, relation),
        entity: target,
        field: relation.indexBy,
        fixed,
        severity: 'error',
      });
      if (problem) yield problem;
    }
  },
};
