import type { RuleInfo } from '../rule-info';

export const runtimeRules: RuleInfo[] = [];
