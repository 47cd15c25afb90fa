import type { MappingRule } from '../rule';
import { checkKeying, declaredKeying, INDEX_BY } from '../support/index-by';

export const indexByNotUnique: MappingRule = {
  ...INDEX_BY,
  *checkSide(side, graph) {
    const keying = declaredKeying(graph, side);
    const problem = keying && checkKeying(graph, keying);
    if (problem) yield problem;
  },
};
