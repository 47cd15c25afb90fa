import { databaseRules } from './database/index';
import { mappingRules } from './mapping/index';
import { collectionNotLoaded } from './query-code/collection-not-loaded';
import { queryInLoop } from './query-code/query-in-loop';
import { queryInResolver } from './query-code/query-in-resolver';
import type { RuleInfo } from './rule-info';
import { runtimeRules } from './runtime/index';
import { unusedDisable } from './unused-disable';
import { queryCodeRules } from './query-code/index';

const all: RuleInfo[] = [
  ...mappingRules,
  ...queryCodeRules,
  ...runtimeRules,
  ...databaseRules,
  unusedDisable,
];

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

/** The rules whose findings a comment in another file can silence. */
export const rulesAcrossFiles: ReadonlySet<string> = new Set(
  [queryInLoop, queryInResolver, collectionNotLoaded].map(({ id }) => id),
);
