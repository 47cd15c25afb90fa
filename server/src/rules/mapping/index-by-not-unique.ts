import type { MappingRule } from '../rule';
import { checkKeying, declaredKeyings, INDEX_BY } from '../support/index-by';

export const indexByNotUnique: MappingRule = {
  ...INDEX_BY,
  check: (graph) => declaredKeyings(graph).flatMap((keying) => checkKeying(graph, keying) ?? []),
};
