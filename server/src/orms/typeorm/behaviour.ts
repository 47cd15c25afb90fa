import type { Behaviour } from '../../model/behaviour';

export function behaviourOf(major: number | undefined): Behaviour {
  return {
    label: 'TypeORM',
    ownerAdvice: { 'one-to-one': '@JoinColumn()', 'many-to-many': '@JoinTable()' },
    validatesInverses: false,
    needsInverseOnOwner: true,
    acceptsStringTargets: true,
    collections: 'array',
    arrayInitializer: 'rejected',
    ignoresDefinedLazyFields: major !== 0,
    ignoredWithoutKey: ['JoinColumn', 'JoinTable', 'onDelete', 'onUpdate'],
    removesShared: major === undefined || major === 0 ? 'next-major' : 'when-loaded',
    rejectsRemovalOnBothSides: true,
    overflowsOnEagerCycle: true,
    rejectsRequiredCycle: true,
    sharesKeyColumns: true,
    duplicateColumn: 'creating the table and inserting a row both fail',
    toleratesSharedTables: false,
    readsByColumnName: false,
    needsReflectedType: true,
    validatesRequired: false,
    usesPrototypeAccessors: false,
    removedApi: [
      {
        kind: 'import',
        names: ['RelationCount'],
        removedIn: 1,
        advice: 'Use @VirtualColumn with a counting query.',
      },
      {
        kind: 'import',
        names: ['EntityRepository', 'AbstractRepository'],
        removedIn: 1,
        advice: 'Use repository.extend({ … }).',
      },
      { kind: 'column-option', names: ['readonly'], removedIn: 1, advice: 'Use update: false.' },
      {
        kind: 'column-option',
        names: ['width', 'zerofill'],
        removedIn: 1,
        advice: 'Format the number in the application.',
      },
      {
        kind: 'string-array-option',
        names: ['relations', 'select'],
        removedIn: 1,
        advice: 'Use an object, as in { name: true }.',
      },
    ],
  };
}
