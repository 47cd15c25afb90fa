import type { MappingRule } from '../rule';
import { cascadeRemove } from './cascade-remove';
import { collectionArrayInitializer } from './collection-array-initializer';
import { collectionUninitialized } from './collection-uninitialized';
import { columnTypeMismatch } from './column-type-mismatch';
import { deprecatedApi } from './deprecated-api';
import { duplicateColumn } from './duplicate-column';
import { duplicateTable } from './duplicate-table';
import { eagerCycle } from './eager-cycle';
import { embeddable } from './embeddable';
import { foreignKeyUnindexed } from './foreign-key-unindexed';
import { identifierTooLong } from './identifier-too-long';
import { ignoredOption } from './ignored-option';
import { indexByNotUnique } from './index-by-not-unique';
import { inheritance } from './inheritance';
import { inverseKind } from './inverse-kind';
import { inverseMismatch } from './inverse-mismatch';
import { inverseMissing } from './inverse-missing';
import { inverseNotRelation } from './inverse-not-relation';
import { inverseUndeclared } from './inverse-undeclared';
import { nullabilityMismatch } from './nullability-mismatch';
import { ownerBoth } from './owner-both';
import { ownerMissing } from './owner-missing';
import { primaryKeyMissing } from './primary-key-missing';
import { referencedColumn } from './referenced-column';
import { requiredCycle } from './required-cycle';
import { setNullNotNullable } from './set-null-not-nullable';
import { shadowedAttribute } from './shadowed-attribute';
import { targetNotEntity } from './target-not-entity';
import { targetTypeMismatch } from './target-type-mismatch';
import { unknownField } from './unknown-field';

export const mappingRules: MappingRule[] = [
  inverseMissing,
  inverseNotRelation,
  inverseMismatch,
  inverseKind,
  inverseUndeclared,
  ownerMissing,
  ownerBoth,
  targetNotEntity,
  targetTypeMismatch,
  ignoredOption,
  collectionUninitialized,
  collectionArrayInitializer,
  indexByNotUnique,
  primaryKeyMissing,
  duplicateColumn,
  duplicateTable,
  referencedColumn,
  unknownField,
  identifierTooLong,
  nullabilityMismatch,
  columnTypeMismatch,
  setNullNotNullable,
  cascadeRemove,
  eagerCycle,
  requiredCycle,
  embeddable,
  inheritance,
  shadowedAttribute,
  foreignKeyUnindexed,
  deprecatedApi,
];
