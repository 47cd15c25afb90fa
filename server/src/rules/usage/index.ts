import type { RuleInfo } from '../rule-info';

export const usageRules: RuleInfo[] = [];
