import type { MappingRule } from '../rule';

export const mappingRules: MappingRule[] = [];
