import type { DatabaseRule } from './claims';
import { foreignKeyUnindexed } from './foreign-key-unindexed';
import { schemaDrift } from './schema-drift';

/** The rules that the catalog decides. index-by-not-unique needs rows counted, which the engine does for it. */
export const databaseRules: DatabaseRule[] = [schemaDrift, foreignKeyUnindexed];
