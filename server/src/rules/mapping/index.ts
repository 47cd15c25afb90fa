import type { RuleInfo } from '../rule-info';

export const mappingRules: RuleInfo[] = [];
