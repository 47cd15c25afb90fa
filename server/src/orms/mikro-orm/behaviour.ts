import type { Behaviour } from '../../model/behaviour';

const DECORATORS =
  'Entity Embeddable Embedded Enum Formula Index Unique PrimaryKey Property ManyToOne OneToMany OneToOne ManyToMany';

export function behaviourOf(major: number | undefined): Behaviour {
  return {
    label: 'MikroORM',
    ownerAdvice: {
      'one-to-one': 'inversedBy in place of mappedBy',
      'many-to-many': 'inversedBy in place of mappedBy',
    },
    validatesInverses: true,
    needsInverseOnOwner: false,
    acceptsStringTargets: major === undefined || major < 7,
    collections: 'wrapper',
    ignoresDefinedLazyFields: false,
    ignoredWithoutKey: [],
    removesShared: 'when-loaded',
    rejectsRemovalOnBothSides: false,
    overflowsOnEagerCycle: false,
    rejectsRequiredCycle: false,
    sharesKeyColumns: false,
    duplicateColumn: 'MikroORM refuses to start',
    toleratesSharedTables: false,
    readsByColumnName: true,
    needsReflectedType: false,
    validatesRequired: true,
    usesPrototypeAccessors: false,
    removedApi: [
      {
        kind: 'import',
        names: DECORATORS.split(' '),
        from: /^@mikro-orm\/(?!decorators)/,
        removedIn: 7,
        advice: 'There, decorators come from @mikro-orm/decorators/legacy or @mikro-orm/decorators/es.',
      },
    ],
  };
}
