import type { Behaviour } from '../../model/behaviour';

export function behaviourOf(): Behaviour {
  return {
    label: 'Sequelize',
    ownerAdvice: { 'one-to-one': '@BelongsTo', 'many-to-many': '@BelongsToMany' },
    validatesInverses: false,
    needsInverseOnOwner: false,
    acceptsStringTargets: true,
    collections: 'array',
    arrayInitializer: 'hides-rows',
    ignoresDefinedLazyFields: false,
    ignoredWithoutKey: [],
    removesShared: 'always',
    rejectsRemovalOnBothSides: false,
    overflowsOnEagerCycle: true,
    rejectsRequiredCycle: false,
    sharesKeyColumns: true,
    duplicateColumn: 'one value overwrites the other on save',
    toleratesSharedTables: true,
    readsByColumnName: true,
    needsReflectedType: true,
    validatesRequired: false,
    usesPrototypeAccessors: true,
    removedApi: [],
  };
}
