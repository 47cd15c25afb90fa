import { duplicateQuery } from './duplicate-query';
import { nPlusOne } from './n-plus-one';
import { queryBudget } from './query-budget';
import type { RuntimeRule } from './runtime-rule';
import { uniqueViolation } from './unique-violation';

export const runtimeRules: RuntimeRule[] = [nPlusOne, duplicateQuery, queryBudget, uniqueViolation];
