import type { RuleInfo } from '../rule-info';

export const databaseRules: RuleInfo[] = [];
