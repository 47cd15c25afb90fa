import { checkThenInsert } from './check-then-insert';
import { collectionNotLoaded } from './collection-not-loaded';
import { deprecatedApi } from './deprecated-api';
import { flushInLoop } from './flush-in-loop';
import { indexByNotUnique } from './index-by-not-unique';
import { inverseSideWrite } from './inverse-side-write';
import { queryInLoop } from './query-in-loop';
import { queryInResolver } from './query-in-resolver';
import type { QueryCodeRule } from './support';
import { unknownField } from './unknown-field';

export const queryCodeRules: QueryCodeRule[] = [
  queryInLoop,
  queryInResolver,
  flushInLoop,
  checkThenInsert,
  collectionNotLoaded,
  inverseSideWrite,
  indexByNotUnique,
  unknownField,
  deprecatedApi,
];
