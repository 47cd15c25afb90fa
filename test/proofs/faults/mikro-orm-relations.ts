import { mikroOrmEntity as entity } from '../../support/entities';
import { MIKRO_ORM as on } from '../stacks';

const TREE = entity('Tree', `@ManyToOne(() => Grove) grove!: Rel<Grove>;`);
const trees = (inverse) => `@OneToMany(() => Tree, '${inverse}') trees = new Collection<Tree>(this);`;

/** How many groves are left after a tree is removed. */
async function fellTree({ Grove, Tree, save, remove, load }) {
  await save(Tree, { grove: await save(Grove, {}) });
  await remove(Tree, 1);
  return (await load(Grove)).length;
}

export const mikroOrmRelationFaults = [
  {
    on,
    rule: 'inverse-missing',
    title: 'mappedBy names no property',
    source: entity('Grove', trees('«wood¦grove»')) + TREE,
    says: 'refuse to start',
    harm: /^start: .*unknown 'mappedBy'/,
  },
  {
    on,
    rule: 'inverse-missing',
    title: 'inversedBy names no property',
    source:
      entity('Grove', trees('grove')) +
      entity('Tree', `@ManyToOne(() => Grove, { inversedBy: '«plants¦trees»' }) grove!: Grove;`),
    says: 'refuse to start',
    harm: /^start: .*unknown 'inversedBy'/,
  },
  {
    on,
    rule: 'inverse-not-relation',
    title: 'mappedBy names a column',
    source: entity('Grove', trees('«id¦grove»')) + TREE,
    says: 'refuse to start',
    harm: /^start: .*wrong 'mappedBy' reference type/,
  },
  {
    on,
    rule: 'inverse-mismatch',
    title: 'the inverse leads to another class',
    source:
      entity('Keeper') +
      entity('Grove', trees('«keeper¦grove»')) +
      entity('Tree', `@ManyToOne(() => Grove) grove!: Grove; @ManyToOne(() => Keeper) keeper!: Keeper;`),
    says: 'refuse to start',
    harm: /^start: .*wrong 'mappedBy' reference type/,
  },
  {
    on,
    rule: 'inverse-mismatch',
    title: 'the inverse belongs to a sibling',
    source:
      entity(
        'Grove',
        `${trees('«seededIn¦grove»')} @OneToMany(() => Tree, 'seededIn') seedlings = new Collection<Tree>(this);`,
      ) +
      entity(
        'Tree',
        `@ManyToOne(() => Grove, { inversedBy: 'trees' }) grove!: Grove; @ManyToOne(() => Grove, { inversedBy: 'seedlings' }) seededIn!: Grove;`,
      ),
    says: 'it will load the seedlings',
    trial: async ({ Grove, Tree, save, load }) => {
      await save(Tree, { grove: await save(Grove, {}), seededIn: await save(Grove, {}) });
      return (await load(Grove, 'trees')).map((grove) => grove.trees.length);
    },
    harm: /^\[0,1]$/,
    works: [1, 0],
  },
  {
    on,
    rule: 'inverse-kind',
    title: 'a one-to-many over a one-to-one',
    source:
      entity('Grove', trees('grove')) + entity('Tree', `@«OneToOne¦ManyToOne»(() => Grove) grove!: Grove;`),
    says: 'refuse to start',
    harm: /^start: .*incompatible/,
  },
  ...[
    ['owner-missing', 'mappedBy', 'inversedBy', 'mappedBy', /^start: /],
    ['owner-both', 'inversedBy', 'mappedBy', 'inversedBy', /^start: .*both|Both/],
  ].map(([rule, faulty, corrected, other, harm]) => ({
    on,
    rule,
    title: `${other} on both sides`,
    source:
      entity(
        'Grove',
        `@OneToOne({ entity: () => Sign, «${faulty}¦${corrected}»: 'grove', nullable: true }) sign?: Rel<Sign>;`,
      ) +
      entity('Sign', `@OneToOne({ entity: () => Grove, ${other}: 'sign', nullable: true }) grove?: Grove;`),
    says: 'refuse to start',
    harm,
  })),
  {
    on,
    rule: 'owner-both',
    title: 'two owners of one pivot entity',
    source:
      entity(
        'Grove',
        `@ManyToMany({ entity: () => Bird, pivotEntity: () => Nest }) birds = new Collection<Bird>(this);`,
      ) +
      entity(
        'Bird',
        `@ManyToMany({ entity: () => Grove, «pivotEntity: () => Nest¦mappedBy: 'birds'» }) groves = new Collection<Grove>(this);`,
      ) +
      `@Entity() export class Nest { @ManyToOne(() => Grove, { primary: true }) grove!: Grove; @ManyToOne(() => Bird, { primary: true }) bird!: Bird; }`,
    says: 'refuse to start',
    harm: /^start: .*use the same 'pivotEntity'/,
  },
  {
    on,
    rule: 'target-not-entity',
    title: 'a plain class',
    source: `«¦@Entity() export» class Grove { «¦@PrimaryKey()» id!: number; }` + TREE,
    says: 'refuse to start',
    harm: /^start: MetadataError/,
  },
  {
    on,
    rule: 'target-not-entity',
    title: 'an abstract entity',
    source: entity('Grove', '', '@Entity({ abstract: «true¦false» })') + TREE,
    says: 'refuse to start',
    harm: /^start: .*targets abstract entity/,
  },
  {
    on: ['mikro-orm-7'],
    rule: 'target-not-entity',
    title: 'a string',
    source: entity('Grove') + entity('Tree', `@ManyToOne(«'Grove'¦() => Grove») grove!: Grove;`),
    says: 'rejects at start-up',
    harm: /^start: /,
  },
  {
    on,
    rule: 'collection-uninitialized',
    title: 'no initialiser',
    severity: 'warning',
    source:
      entity(
        'Grove',
        `@OneToMany(() => Tree, 'grove') trees«!: Collection<Tree>¦ = new Collection<Tree>(this)»;`,
      ) + TREE,
    says: 'made with new throws',
    trial: ({ Grove }) => new Grove().trees.count(),
    harm: /^use: TypeError/,
    works: 0,
  },
  {
    on,
    rule: 'set-null-not-nullable',
    title: 'a required key',
    source:
      entity('Grove') +
      entity(
        'Tree',
        `@ManyToOne(() => Grove, { deleteRule: 'set null'«¦, nullable: true» }) grove«!¦?»: Grove;`,
      ),
    says: 'that is in use will fail',
    trial: async ({ Grove, Tree, save, remove }) => {
      await save(Tree, { grove: await save(Grove, {}) });
      await remove(Grove, 1);
    },
    harm: /^use: NotNullConstraintViolation/,
  },
  {
    on,
    rule: 'cascade-remove',
    title: 'to a parent that is not loaded',
    severity: 'warning',
    source:
      entity('Grove') +
      entity('Tree', `@ManyToOne(() => Grove, { cascade: [Cascade.«ALL¦PERSIST»] }) grove!: Grove;`),
    says: 'removing one Tree deletes its Grove',
    trial: fellTree,
    harm: /^0$/,
    works: 1,
  },
  {
    on,
    rule: 'cascade-remove',
    title: 'to shared targets',
    severity: 'warning',
    source:
      entity('Bird') +
      entity(
        'Grove',
        `@ManyToMany({ entity: () => Bird, cascade: [Cascade.«REMOVE¦PERSIST»] }) birds = new Collection<Bird>(this);`,
      ),
    says: 'with birds loaded deletes each Bird',
    trial: async ({ Grove, Bird, save, remove, load }) => {
      await save(Grove, { birds: [await save(Bird, {})] });
      await remove(Grove, 1, 'birds');
      return (await load(Bird)).length;
    },
    harm: /^0$/,
    works: 1,
  },
  {
    on,
    rule: 'required-cycle',
    title: 'two entities',
    severity: 'warning',
    source: entity('Grove', `@ManyToOne(() => Tree«¦, { nullable: true }») oldest«!¦?»: Rel<Tree>;`) + TREE,
    says: 'no first row can be inserted',
    trial: async ({ Grove, Tree, orm }) => {
      const [grove, tree] = [new Grove(), new Tree()];
      await orm.em
        .fork()
        .persist([Object.assign(grove, { oldest: tree }), Object.assign(tree, { grove })])
        .flush();
    },
    harm: /^use: ValidationError.*is required/,
  },
  {
    on,
    rule: 'referenced-column',
    title: 'a missing column',
    source:
      entity('Grove') +
      entity('Tree', `@ManyToOne(() => Grove, { referenceColumnName: '«key¦id»' }) grove!: Grove;`),
    says: 'the key cannot be created',
    harm: /^schema: .*"key" referenced in foreign key/,
  },
  ...[
    ['a missing target key', `@Property({ unique: true }) «spot¦plot»!: number;`, /^start: /],
    [
      'a target key that can repeat',
      `@Property({ unique: «false¦true» }) plot!: number;`,
      /^start: .*unique/,
    ],
  ].map(([title, plot, harm]) => ({
    on: ['mikro-orm-7'],
    rule: 'referenced-column',
    title,
    source:
      entity('Grove', plot) + entity('Tree', `@ManyToOne(() => Grove, { targetKey: 'plot' }) grove!: Grove;`),
    says: 'refuse to start',
    harm,
  })),
  {
    on,
    rule: 'unknown-field',
    title: "in a collection's order",
    source:
      entity(
        'Grove',
        `@OneToMany(() => Tree, 'grove', { orderBy: { «key¦id»: 'asc' } }) trees = new Collection<Tree>(this);`,
      ) + TREE,
    says: 'loading it will throw',
    trial: async ({ Grove, save, load }) => (await save(Grove, {})) && (await load(Grove, 'trees')).length,
    harm: /^use: .*key/,
    works: 1,
  },
  {
    on,
    rule: 'index-by-not-unique',
    title: 'a tag on a field that can repeat',
    source:
      entity('Grove', `/** @indexBy tag */ ${trees('grove')}`) +
      entity(
        'Tree',
        `@Property() tag!: string; @ManyToOne(() => Grove) grove!: Grove;`,
        `@Entity() «¦@Unique({ properties: ['grove', 'tag'] })»`,
      ),
    says: 'is lost',
    trial: async ({ Grove, Tree, save, load }) => {
      const grove = await save(Grove, {});
      await Promise.allSettled([1, 2].map(() => save(Tree, { grove, tag: 'a' })));
      const [{ trees }] = await load(Grove, 'trees');
      return { lost: trees.length - Object.keys(trees.indexBy('tag')).length };
    },
    harm: /"lost":1/,
    works: { lost: 0 },
  },
];
