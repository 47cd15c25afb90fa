import { databaseRules } from './database/index';
import { mappingRules } from './mapping/index';
import type { RuleInfo } from './rule-info';
import { runtimeRules } from './runtime/index';
import { unusedDisable } from './unused-disable';
import { usageRules } from './query-code/index';

const all: RuleInfo[] = [...mappingRules, ...usageRules, ...runtimeRules, ...databaseRules, unusedDisable];

/** Every rule by id. Some are checked in several places; the first entry speaks for them. */
export const catalog: ReadonlyMap<string, RuleInfo> = new Map(
  all
    .filter((rule, index) => all.findIndex(({ id }) => id === rule.id) === index)
    .map((rule) => [rule.id, rule]),
);

/** The rules that need a test run or a database, in at least one of their forms. */
export const rulesBeyondSource: ReadonlySet<string> = new Set(
  [...runtimeRules, ...databaseRules].map(({ id }) => id),
);
