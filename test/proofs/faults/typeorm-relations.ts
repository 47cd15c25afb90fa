import { typeormEntity as entity } from '../../support/entities';
import { TYPEORM as on } from '../stacks';

const TREE = entity('Tree', `@ManyToOne(() => Grove) grove?: Grove;`);

/** How many trees a grove loads after one was planted in it. */
async function plantTree({ Grove, Tree, save, load }) {
  await save(Tree, { grove: await save(Grove, {}) });
  return (await load(Grove, 'trees'))[0].trees.length;
}

/** How many trees keep their grove after the grove is saved again without touching them. */
async function saveGroveAgain({ Grove, Tree, save, sql, orm }) {
  await save(Tree, { grove: await save(Grove, {}) });
  await orm.manager.save(Object.assign(new Grove('again'), { id: 1 }));
  return (await sql('select "groveId" from tree where "groveId" is not null')).length;
}

export const typeormRelationFaults = [
  {
    on,
    rule: 'inverse-missing',
    title: 'a one-to-many names no property',
    source: entity('Grove', `@OneToMany(() => Tree, '«wood¦grove»') trees!: Tree[];`) + TREE,
    says: 'loading it will throw',
    trial: plantTree,
    harm: /^use: TypeError/,
    works: 1,
  },
  {
    on,
    rule: 'inverse-not-relation',
    title: 'a one-to-many names a column',
    source: entity('Grove', `@OneToMany(() => Tree, (tree) => tree.«id¦grove») trees!: Tree[];`) + TREE,
    says: 'loading it will throw',
    trial: plantTree,
    harm: /^use: TypeError/,
    works: 1,
  },
  {
    on,
    rule: 'inverse-not-relation',
    title: 'a many-to-one names a column',
    severity: 'warning',
    source:
      entity('Grove', `@OneToMany(() => Tree, 'grove') trees!: Tree[];`) +
      entity('Tree', `@ManyToOne(() => Grove, '«id¦trees»') grove?: Grove;`),
    says: 'this side still loads',
    trial: plantTree,
    harm: /^1$/,
    works: 1,
  },
  {
    on,
    rule: 'inverse-mismatch',
    title: 'the inverse leads to another class',
    source:
      entity('Keeper') +
      entity('Grove', `@OneToMany(() => Tree, '«keeper¦grove»') trees!: Tree[];`) +
      entity('Tree', `@ManyToOne(() => Grove) grove?: Grove; @ManyToOne(() => Keeper) keeper?: Keeper;`),
    says: 'the rows of the Keeper that has the same id',
    trial: async ({ Grove, Keeper, Tree, save, load }) => {
      await save(Grove, {});
      await save(Tree, { keeper: await save(Keeper, {}) });
      return (await load(Grove, 'trees'))[0].trees.length;
    },
    harm: /^1$/,
    works: 0,
  },
  {
    on,
    rule: 'inverse-mismatch',
    title: 'the inverse belongs to a sibling',
    source:
      entity(
        'Grove',
        `@OneToMany(() => Tree, '«seededIn¦grove»') trees!: Tree[]; @OneToMany(() => Tree, 'seededIn') seedlings!: Tree[];`,
      ) +
      entity(
        'Tree',
        `@ManyToOne(() => Grove, 'trees') grove?: Grove; @ManyToOne(() => Grove, 'seedlings') seededIn?: Grove;`,
      ),
    says: 'it will load the seedlings',
    trial: plantTree,
    harm: /^0$/,
    works: 1,
  },
  {
    on,
    rule: 'inverse-kind',
    title: 'a one-to-many over a one-to-one',
    source:
      entity('Grove', `@OneToMany(() => Tree, 'grove') trees!: Tree[];`) +
      entity('Tree', `@«OneToOne¦ManyToOne»(() => Grove, 'trees') @JoinColumn() grove?: Grove;`),
    says: 'a second item will break the unique constraint',
    trial: async ({ Grove, Tree, save }) => {
      const grove = await save(Grove, {});
      await save(Tree, { grove });
      await save(Tree, { grove });
    },
    harm: /^use: .*duplicate key/,
  },
  {
    on,
    rule: 'inverse-undeclared',
    title: 'the owner names no inverse',
    source:
      entity('Grove', `@ManyToMany(() => Tree, 'groves') trees!: Tree[];`) +
      entity('Tree', `@ManyToMany(() => Grove«¦, 'trees'») @JoinTable() groves!: Grove[];`),
    says: 'loading Grove.trees will throw',
    trial: ({ Grove, load }) => load(Grove, 'trees'),
    harm: /^use: TypeError/,
    works: [],
  },
  {
    on,
    rule: 'inverse-undeclared',
    title: 'the owner names something else',
    source:
      entity('Grove', `@ManyToMany(() => Tree, 'groves') trees!: Tree[];`) +
      entity('Tree', `@ManyToMany(() => Grove, '«id¦trees»') @JoinTable() groves!: Grove[];`),
    says: 'loading it will throw',
    trial: ({ Grove, load }) => load(Grove, 'trees'),
    harm: /^use: TypeError/,
    works: [],
  },
  {
    on,
    rule: 'inverse-mismatch',
    title: 'a many-to-many whose inverse leads to another class',
    source:
      entity('Keeper') +
      entity('Grove', `@ManyToMany(() => Tree, '«keepers¦groves»') trees!: Tree[];`) +
      entity(
        'Tree',
        `@ManyToMany(() => Keeper) @JoinTable() keepers!: Keeper[]; «¦@ManyToMany(() => Grove, 'trees') @JoinTable() groves!: Grove[];»`,
      ),
    says: 'loading it will throw',
    trial: ({ Grove, load }) => load(Grove, 'trees'),
    harm: /^use: TypeError/,
    works: [],
  },
  {
    on,
    rule: 'owner-missing',
    title: 'a one-to-one without a join column',
    source: entity('Grove') + entity('Sign', `@OneToOne(() => Grove) «¦@JoinColumn()» grove?: Grove;`),
    says: 'loading it will throw',
    trial: ({ Sign, load }) => load(Sign, 'grove'),
    harm: /^use: TypeError/,
    works: [],
  },
  {
    on,
    rule: 'owner-both',
    title: 'two join columns',
    source:
      entity('Grove', `@OneToOne(() => Sign, 'grove') «@JoinColumn()¦» sign?: Relation<Sign>;`) +
      entity('Sign', `@OneToOne(() => Grove, 'sign') @JoinColumn() grove?: Grove;`),
    says: 'missing on the other',
    trial: async ({ Grove, Sign, save, load }) => {
      await save(Sign, { grove: await save(Grove, {}) });
      return (await load(Grove, 'sign'))[0].sign;
    },
    harm: /^null$/,
    works: { id: 1 },
  },
  ...[
    ['two join tables', 'error', ''],
    ['one join table on both sides', 'warning', `{ name: 'nests' }`],
  ].map(([title, severity, table]) => ({
    on,
    rule: 'owner-both',
    title,
    severity,
    source:
      entity('Grove', `@ManyToMany(() => Bird, 'groves') @JoinTable(${table}) birds!: Bird[];`) +
      entity('Bird', `@ManyToMany(() => Grove, 'birds') «@JoinTable(${table})¦» groves!: Grove[];`),
    says: 'swaps its two ids',
    trial: async ({ Grove, Bird, save, load }) => {
      for (const entity of [Grove, Grove, Bird, Bird]) await save(entity, {});
      await save(Grove, { id: 1, birds: [{ id: 2 }] });
      return (await load(Grove, 'birds')).map(({ birds }) => birds.map(({ id }) => id));
    },
    harm: /^\[\[],\[1]]$/,
    works: [[2], []],
  })),
  {
    on,
    rule: 'target-not-entity',
    title: 'a plain class',
    source: `«¦@Entity() export» class Grove { @PrimaryGeneratedColumn() id!: number; }` + TREE,
    says: 'refuse to start',
    harm: /^start: .*Entity metadata for Tree#grove was not found/,
  },
  {
    on,
    rule: 'collection-array-initializer',
    title: 'an array field',
    source: entity('Grove', `@OneToMany(() => Tree, 'grove') trees«: Tree[] = []¦!: Tree[]»;`) + TREE,
    says: 'refuse to start',
    harm: /^start: InitializedRelationError/,
  },
  {
    on,
    rule: 'collection-array-initializer',
    title: 'an array field where constructors are skipped',
    severity: 'warning',
    source: entity('Grove', `@OneToMany(() => Tree, 'grove') trees«: Tree[] = []¦!: Tree[]»;`) + TREE,
    options: 'entitySkipConstructor: true',
    says: 'detaches the rows',
    trial: saveGroveAgain,
    harm: /^0$/,
    works: 1,
  },
  {
    on,
    rule: 'collection-array-initializer',
    title: 'a promised array',
    source:
      entity(
        'Grove',
        `@OneToMany(() => Tree, 'grove') trees«: Promise<Tree[]> = Promise.resolve([])¦!: Promise<Tree[]>»;`,
      ) + TREE,
    says: 'detaches the rows',
    trial: saveGroveAgain,
    harm: /^0$/,
    works: 1,
  },
  {
    on,
    rule: 'collection-array-initializer',
    title: 'a promised array that no defined field hides',
    source:
      entity(
        'Grove',
        `@OneToMany(() => Tree, 'grove') «declare¦» trees: Promise<Tree[]>; constructor() { this.trees = Promise.resolve([]); }`,
      ) + TREE,
    compilerOptions: { useDefineForClassFields: true },
    says: 'detaches the rows',
    trial: saveGroveAgain,
    harm: /^0$/,
    works: 1,
  },
  {
    on,
    rule: 'collection-array-initializer',
    title: 'an array in an embedded class',
    severity: 'warning',
    source:
      `class Stand { @Column({ default: 0 }) age!: number; @OneToMany(() => Tree, 'grove') trees«: Tree[] = []¦!: Tree[]»; }` +
      entity('Grove', `@Column(() => Stand) stand!: Stand;`) +
      TREE,
    says: 'detaches the rows',
    trial: async ({ Grove, Tree, save, load, sql, orm }) => {
      await save(Tree, { grove: await save(Grove, {}) });
      await orm.manager.save(await load(Grove));
      return (await sql('select "groveId" from tree where "groveId" is not null')).length;
    },
    harm: /^0$/,
    works: 1,
  },
  {
    on,
    rule: 'collection-array-initializer',
    title: 'an array under a condition',
    severity: 'warning',
    source:
      entity(
        'Grove',
        `@OneToMany(() => Tree, 'grove') trees!: Tree[]; constructor(name?: string) { «if (name) this.trees = [];¦» }`,
      ) + TREE,
    says: 'detaches the rows',
    trial: saveGroveAgain,
    harm: /^0$/,
    works: 1,
  },
  {
    on,
    rule: 'set-null-not-nullable',
    title: 'a required key',
    source:
      entity('Grove') +
      entity(
        'Tree',
        `@ManyToOne(() => Grove, { nullable: «false¦true», onDelete: 'SET NULL' }) grove?: Grove;`,
      ),
    says: 'that is in use will fail',
    trial: async ({ Grove, Tree, save, remove }) => {
      await save(Tree, { grove: await save(Grove, {}) });
      await remove(Grove, 1);
    },
    harm: /^use: .*violates not-null/,
  },
  {
    on,
    rule: 'cascade-remove',
    title: 'on both sides',
    source:
      entity('Grove', `@OneToMany(() => Tree, 'grove', { cascade: true }) trees!: Tree[];`) +
      entity('Tree', `@ManyToOne(() => Grove, 'trees', { cascade: «true¦['insert']» }) grove?: Grove;`),
    says: 'refuse to start',
    harm: /^start: .*both has cascade remove/,
  },
  ...[
    { on: ['typeorm-1'], severity: 'warning', says: 'with grove loaded deletes its Grove', harm: /^0$/ },
    { on: ['typeorm-0.3'], severity: 'info', says: 'from TypeORM 1 on', harm: /^1$/ },
  ].map((version) => ({
    ...version,
    rule: 'cascade-remove',
    title: 'to a parent',
    source:
      entity('Grove') +
      entity(
        'Tree',
        `@ManyToOne(() => Grove, { cascade: «true¦['insert']», onDelete: 'CASCADE' }) grove?: Grove;`,
      ),
    trial: async ({ Grove, Tree, save, remove, load }) => {
      await save(Tree, { grove: await save(Grove, {}) });
      await remove(Tree, 1, 'grove');
      return (await load(Grove)).length;
    },
    works: 1,
  })),
  {
    on,
    rule: 'eager-cycle',
    title: 'both sides of a relation',
    source:
      entity('Grove', `@OneToMany(() => Tree, 'grove', { eager: true }) trees!: Tree[];`) +
      entity('Tree', `@ManyToOne(() => Grove, 'trees', { eager: «true¦false» }) grove?: Grove;`),
    says: 'refuse to start',
    harm: /^start: .*Circular eager/,
  },
  {
    on,
    rule: 'eager-cycle',
    title: 'a relation to its own entity',
    source: entity('Tree', `@ManyToOne(() => Tree, { eager: «true¦false» }) stock?: Tree;`),
    says: 'overflows the stack',
    trial: ({ Tree, load }) => load(Tree),
    harm: /^use: RangeError/,
    works: [],
  },
  {
    on,
    rule: 'required-cycle',
    title: 'two entities',
    source:
      entity('Grove', `@ManyToOne(() => Tree, { nullable: «false¦true» }) oldest?: Relation<Tree>;`) +
      entity('Tree', `@ManyToOne(() => Grove, { nullable: false }) grove!: Grove;`),
    says: 'refuse to start',
    harm: /^start: CircularRelationsError/,
  },
  {
    on,
    rule: 'required-cycle',
    title: 'a relation to its own entity',
    source: entity('Tree', `@ManyToOne(() => Tree, { nullable: «false¦true» }) stock?: Tree;`),
    says: 'refuse to start',
    harm: /^start: CircularRelationsError/,
  },
  ...[
    ['required-cycle', 'nullable: «false¦true»', 'refuse to start', /^start: CircularRelationsError/],
    ['eager-cycle', 'eager: «true¦false»', 'overflows the stack', /^use: RangeError/],
  ].map(([rule, option, says, harm]) => ({
    on,
    rule,
    title: 'from a subclass to the root of its table',
    source:
      entity('Plant', '', `@Entity() @TableInheritance({ column: { type: 'text', name: 'kind' } })`) +
      entity('Vine extends Plant', `@ManyToOne(() => Plant, { ${option} }) host?: Plant;`, '@ChildEntity()'),
    says,
    trial: ({ Vine, load }) => load(Vine),
    harm,
    works: [],
  })),
  {
    on,
    rule: 'referenced-column',
    title: "a column's name in place of its property's",
    source:
      entity('Grove', `@Column({ name: 'plot_no', unique: true }) plot!: number;`) +
      entity(
        'Tree',
        `@ManyToOne(() => Grove) @JoinColumn({ referencedColumnName: '«plot_no¦plot»' }) grove?: Grove;`,
      ),
    says: 'refuse to start',
    harm: /^start: .*Referenced column plot_no was not found/,
  },
  {
    on,
    rule: 'referenced-column',
    title: 'in a join table',
    source:
      entity('Grove') +
      entity(
        'Bird',
        `@ManyToMany(() => Grove) @JoinTable({ inverseJoinColumn: { referencedColumnName: '«key¦id»' } }) groves!: Grove[];`,
      ),
    says: 'refuse to start',
    harm: /^start: .*Referenced column key was not found/,
  },
  {
    on,
    rule: 'referenced-column',
    title: 'a column that can repeat',
    severity: 'warning',
    source:
      entity('Grove', `@Column({ unique: «false¦true» }) plot!: number;`) +
      entity('Tree', `@ManyToOne(() => Grove) @JoinColumn({ referencedColumnName: 'plot' }) grove?: Grove;`),
    says: 'PostgreSQL refuses',
    harm: /^schema: .*no unique constraint/,
  },
  {
    on,
    rule: 'ignored-option',
    title: 'onDelete on a one-to-many',
    severity: 'info',
    source:
      entity('Grove', `@OneToMany(() => Tree, 'grove'«, { onDelete: 'CASCADE' }¦») trees!: Tree[];`) +
      entity('Tree', `@ManyToOne(() => Grove«¦, { onDelete: 'CASCADE' }») grove?: Grove;`),
    says: 'ignores onDelete',
    trial: async ({ Grove, Tree, save, remove }) => {
      await save(Tree, { grove: await save(Grove, {}) });
      await remove(Grove, 1);
    },
    harm: /^use: .*violates foreign key/,
  },
  {
    on,
    rule: 'index-by-not-unique',
    title: 'a tag on a field that can repeat',
    source:
      entity('Grove', `/** @indexBy tag */ @OneToMany(() => Tree, 'grove') trees!: Tree[];`) +
      entity(
        'Tree',
        `@Column() tag!: string; @ManyToOne(() => Grove) grove?: Grove;`,
        `@Entity() «¦@Unique(['grove', 'tag'])»`,
      ),
    says: 'is lost',
    trial: async ({ Grove, Tree, save, load }) => {
      const grove = await save(Grove, {});
      await Promise.allSettled([1, 2].map(() => save(Tree, { grove, tag: 'a' })));
      const [{ trees }] = await load(Grove, 'trees');
      return { lost: trees.length - new Set(trees.map(({ tag }) => tag)).size };
    },
    harm: /"lost":1/,
    works: { lost: 0 },
  },
];
