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
    queries: {
      loadOption: 'include',
      listFilter: 'Op.in',
      identityMap: false,
      save: {
        cost: 'each call is a statement of its own',
        advice: 'Where the rows allow it, use one update() or bulkCreate().',
        batches: false,
      },
      upsert: 'upsert()',
      declaresConstraints: false,
      savesRelations: 'none',
      deletesOrphans: false,
      scope: { word: 'scope', rejectsUnknown: true },
      signs: {
        addedRelations: /\.(?:hasMany|hasOne|belongsTo|belongsToMany)\(/,
        addedScopes: /\.addScope\(/,
      },
    },
    removedApi: [],
  };
}
