import type { Behaviour, Switch } from '../../model/behaviour';

/** What version 7 took from the core and the drivers to a package of its own. */
export const MOVED_DECORATORS =
  `Entity Embeddable Embedded Enum Formula Index Unique Check Filter PrimaryKey SerializedPrimaryKey Property
  ManyToOne OneToMany OneToOne ManyToMany OnInit OnLoad BeforeCreate AfterCreate BeforeUpdate AfterUpdate
  BeforeUpsert AfterUpsert BeforeDelete AfterDelete CreateRequestContext EnsureRequestContext Transactional`.split(
    /\s+/,
  );

const SWITCHES: Switch[] = [
  { option: 'checkDuplicateFieldNames', value: /^(?!true)/, changes: { duplicateColumn: undefined } },
  { option: 'checkDuplicateTableNames', value: /^(?!true)/, changes: { sharedTable: 'tolerated' } },
  { option: 'forceUndefined', value: /^(?!false)/, changes: { loadsNullAsUndefined: true } },
  {
    option: 'createForeignKeyConstraints',
    value: /^(?!true)/,
    beside: /\bschemaGenerator\b/,
    changes: { omitsForeignKeys: true },
  },
];
const SWITCHES_BEFORE_7: Switch[] = [
  ...SWITCHES,
  { option: 'checkDuplicateEntities', value: /^(?!true)/, changes: { sharedTable: 'tolerated' } },
];

export function behaviourOf(major: number | undefined): Behaviour {
  const isBefore6 = major !== undefined && major < 6;
  const mayBeBefore7 = major === undefined || major < 7;
  return {
    label: 'MikroORM',
    ownerAdvice: {
      'one-to-one': 'inversedBy in place of mappedBy',
      'many-to-many': 'inversedBy in place of mappedBy',
    },
    validatesInverses: true,
    overlooksSecondOwner: isBefore6,
    needsInverseOnOwner: false,
    acceptsStringTargets: mayBeBefore7,
    validatesTargets: true,
    collections: 'wrapper',
    ignoresDefinedLazyFields: false,
    ignoredWithoutKey: [],
    removesShared: 'parent-or-loaded',
    rejectsRemovalOnBothSides: false,
    overflowsOnEagerCycle: false,
    rejectsEagerPair: false,
    rejectsSharedDiscriminator: false,
    rejectsRequiredCycle: false,
    sharesKeyColumns: false,
    duplicateColumn: isBefore6 ? undefined : 'MikroORM will refuse to start',
    sharedTable: 'rejected',
    readsBy: 'column',
    unusableReflections: [],
    validatesRequired: true,
    switches: mayBeBefore7 ? SWITCHES_BEFORE_7 : SWITCHES,
    usesPrototypeAccessors: false,
    queries: {
      loadOption: 'populate',
      listFilter: '$in',
      identityMap: true,
      save: {
        cost: 'each call works out every change and writes it on its own',
        advice: 'Flush once after the loop, which writes the rows in batches.',
        batches: true,
      },
      upsert: 'em.upsert()',
      declaresConstraints: true,
      savesRelations: 'all',
      deletesOrphans: false,
      scope: { word: 'filter', rejectsUnknown: false },
      signs: {
        addedScopes: /\baddFilter\b|\bfilters\s*:\s*\{[^}]*\bcond\b/,
        batchedLoads: /\bdataloader\s*:\s*(?:DataloaderType\.(?!NONE)|true\b(?!\s*\}\s*\)[^;]))/,
      },
    },
    removedApi: [
      {
        kind: 'import',
        names: MOVED_DECORATORS,
        from: /^@mikro-orm\/(?!decorators)/,
        removedIn: 7,
        advice: 'There, decorators come from @mikro-orm/decorators/legacy or @mikro-orm/decorators/es.',
      },
      { kind: 'method', names: ['persistAndFlush'], removedIn: 7, advice: 'Use em.persist(entity).flush().' },
      { kind: 'method', names: ['removeAndFlush'], removedIn: 7, advice: 'Use em.remove(entity).flush().' },
    ],
  };
}
