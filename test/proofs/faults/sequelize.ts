import { sequelizeModel as model } from '../../support/entities';
import { SEQUELIZE as on } from '../stacks';

const KEY = `@ForeignKey(() => Grove) @Column declare groveId: number;`;
const TREE = model('Tree', KEY);
const GROVE = model('Grove', `@HasMany(() => Tree) declare trees: Tree[];`);

/** How many trees a grove loads after one was planted in it. */
async function plantTree({ Grove, Tree, save, load }) {
  await save(Tree, { groveId: (await save(Grove, {})).id });
  return (await load(Grove, 'trees'))[0].trees?.length;
}

/** The age that a tree loads with. */
async function ageTree({ Tree, save, load }) {
  await save(Tree, { age: 7, height: 20 });
  return String((await load(Tree))[0].age);
}

export const sequelizeFaults = [
  {
    rule: 'inverse-missing',
    title: 'a misspelt key',
    source: model('Grove', `@HasMany(() => Tree, '«grovId¦groveId»') declare trees: Tree[];`) + TREE,
    says: 'are not found',
    trial: plantTree,
    harm: /^0$/,
    works: 1,
  },
  {
    rule: 'inverse-mismatch',
    title: 'a key that points at another model',
    source:
      model('Keeper') +
      model('Grove', `@HasMany(() => Tree, '«keeperId¦groveId»') declare trees: Tree[];`) +
      model(
        'Tree',
        `${KEY} @ForeignKey(() => Keeper) @Column declare keeperId: number; @BelongsTo(() => Keeper) declare keeper: Keeper;`,
      ),
    says: 'the rows of the Keeper that has the same id',
    trial: async ({ Grove, Keeper, Tree, save, load }) => {
      await save(Grove, {});
      await save(Tree, { keeperId: (await save(Keeper, {})).id });
      return (await load(Grove, 'trees'))[0].trees.length;
    },
    harm: /^1$/,
    works: 0,
  },
  {
    rule: 'inverse-mismatch',
    title: 'an ambiguous key',
    source:
      model('Grove') +
      model(
        'Tree',
        `${KEY} @ForeignKey(() => Grove) @Column declare nurseryId: number; @BelongsTo(() => Grove«¦, 'nurseryId'») declare nursery: Grove;`,
      ),
    says: 'it will load by the first, groveId',
    trial: async ({ Grove, Tree, save, load }) => {
      await save(Tree, { groveId: (await save(Grove, {})).id, nurseryId: (await save(Grove, {})).id });
      return (await load(Tree, 'nursery'))[0].nursery.id;
    },
    harm: /^1$/,
    works: 2,
  },
  {
    rule: 'inverse-mismatch',
    title: 'a many-to-many to its own model that names no keys',
    source:
      model(
        'Tree',
        `@BelongsToMany(() => Tree, () => Graft«¦, 'stockId', 'scionId'») declare scions: Tree[];`,
      ) +
      model(
        'Graft',
        `@ForeignKey(() => Tree) @Column declare stockId: number; @ForeignKey(() => Tree) @Column declare scionId: number;`,
      ),
    says: 'it will load by the first, stockId',
    trial: async ({ Graft, Tree, save, load }) => {
      await save(Graft, { stockId: (await save(Tree, {})).id, scionId: (await save(Tree, {})).id });
      return (await load(Tree, 'scions'))[0].scions.map(({ id }) => id);
    },
    harm: /^\[1]$/,
    works: [2],
  },
  {
    rule: 'owner-missing',
    title: 'no attribute is marked as the key',
    source: GROVE + model('Tree', `«¦@ForeignKey(() => Grove)» @Column declare groveId: number;`),
    says: 'refuse to start',
    harm: /^start: .*Foreign key for "Grove" is missing/,
  },
  {
    rule: 'owner-missing',
    title: 'a join table by name, without keys',
    source:
      model('Bird') +
      model('Grove', `@BelongsToMany(() => Bird, 'nests'«¦, 'groveId', 'birdId'») declare birds: Bird[];`),
    says: 'refuse to start',
    harm: /^start: TypeError/,
  },
  {
    rule: 'target-not-entity',
    title: 'a class without @Table',
    source:
      `«¦@Table export» class Grove extends Model {}` +
      model('Tree', `${KEY} @BelongsTo(() => Grove) declare grove: Grove;`),
    says: 'refuse to start',
    harm: /^start: .*has not been defined/,
  },
  {
    rule: 'collection-array-initializer',
    title: 'an array field',
    source: model('Grove', `@HasMany(() => Tree) «trees: Tree[] = []¦declare trees: Tree[]»;`) + TREE,
    says: 'hides the rows',
    trial: plantTree,
    harm: /^0$/,
    works: 1,
  },
  {
    rule: 'index-by-not-unique',
    title: 'a tag on a field that can repeat',
    source:
      model('Grove', `/** @indexBy tag */ @HasMany(() => Tree) declare trees: Tree[];`) +
      model('Tree', `${KEY} «¦@Unique» @AllowNull(false) @Column declare tag: string;`),
    says: 'is lost',
    trial: async ({ Grove, Tree, save, load }) => {
      const { id } = await save(Grove, {});
      await Promise.allSettled([1, 2].map(() => save(Tree, { groveId: id, tag: 'a' })));
      const [{ trees }] = await load(Grove, 'trees');
      return { lost: trees.length - new Set(trees.map(({ tag }) => tag)).size };
    },
    harm: /"lost":1/,
    works: { lost: 0 },
  },
  {
    rule: 'primary-key-missing',
    title: 'an id that is not primary',
    source: model('Tree', `«¦@PrimaryKey» @Column declare id: number;`),
    says: 'refuse to start',
    harm: /^start: .*not marked with 'primaryKey: true'/,
  },
  {
    rule: 'duplicate-column',
    title: 'two attributes',
    source: model(
      'Tree',
      `@Column declare age: number; @Column({ field: '«age¦height»' }) declare height: number;`,
    ),
    says: 'one value overwrites the other',
    trial: ageTree,
    harm: /20/,
    works: '7',
  },
  {
    rule: 'duplicate-column',
    title: 'an attribute that is an association too',
    source:
      model('Grove') +
      model('Tree', `${KEY} «@Column(DataType.INTEGER)¦» @BelongsTo(() => Grove) declare grove: Grove;`),
    says: 'refuse to start',
    harm: /^start: .*Naming collision/,
  },
  {
    rule: 'duplicate-table',
    title: 'two models',
    severity: 'info',
    source: model('Tree') + model('Shrub', '', `@Table({ tableName: '«Trees¦Shrubs»' })`),
    says: 'they share its rows',
    trial: async ({ Tree, Shrub, save, load }) => (await save(Tree, {})) && (await load(Shrub)).length,
    harm: /^1$/,
    works: 0,
  },
  {
    rule: 'referenced-column',
    title: 'a missing target key',
    source:
      model('Grove') +
      model('Tree', `${KEY} @BelongsTo(() => Grove, { targetKey: '«key¦id»' }) declare grove: Grove;`),
    says: 'refuse to start',
    harm: /^start: .*Unknown attribute "key"/,
  },
  {
    rule: 'referenced-column',
    title: "a source key by its column's name",
    source:
      model(
        'Grove',
        `@Unique @Column({ field: 'plot_no' }) declare plot: number; @HasMany(() => Tree, { sourceKey: '«plot_no¦plot»' }) declare trees: Tree[];`,
      ) + TREE,
    says: 'refuse to start',
    harm: /^start: /,
  },
  {
    rule: 'unknown-field',
    title: 'in an index',
    source: model('Tree', `@Column declare age: number;`, `@Table({ indexes: [{ fields: ['«aeg¦age»'] }] })`),
    says: 'the index cannot be created',
    harm: /^schema: .*"aeg" does not exist/,
  },
  {
    rule: 'identifier-too-long',
    title: 'an attribute',
    source: model('Tree', `@Column declare ${'n'.repeat(63)}«n¦»: number;`),
    says: 'loads as undefined',
    trial: async ({ Tree, save, load }) => {
      const name = Object.keys(Tree.getAttributes())[1];
      await save(Tree, { [name]: 7 });
      return String((await load(Tree))[0][name]);
    },
    harm: /undefined/,
    works: '7',
  },
  {
    rule: 'identifier-too-long',
    title: 'the field of an attribute with a short name',
    severity: 'warning',
    source: model('Tree', `@Column({ field: '${'n'.repeat(63)}«n¦»' }) declare age: number;`),
    says: 'no longer matches the mapping',
    trial: async ({ Tree, save, load, orm }) => {
      await save(Tree, { age: 7 });
      const columns = await orm.getQueryInterface().describeTable('Trees');
      return [(await load(Tree))[0].age, Tree.getAttributes().age.field in columns];
    },
    harm: /^\[7,false]$/,
    works: [7, true],
  },
  ...['string | null', 'string[]'].map((type) => ({
    rule: 'column-type-mismatch',
    title: `${type} without a column type`,
    source: model('Tree', `@Column«¦(DataType.JSON)» declare note: ${type};`),
    says: 'refuse to start',
    harm: /^start: .*cannot be automatically resolved/s,
  })),
  {
    rule: 'column-type-mismatch',
    title: 'a bigint column',
    severity: 'warning',
    source: model('Tree', `@Column(DataType.«BIGINT¦INTEGER») declare age: number;`),
    says: 'adding 1 to 5 gives "51"',
    trial: async ({ Tree, save, load }) => (await save(Tree, { age: 5 })) && (await load(Tree))[0].age + 1,
    harm: /^"51"$/,
    works: 6,
  },
  {
    rule: 'set-null-not-nullable',
    title: 'a required key',
    source:
      model('Grove') +
      model(
        'Tree',
        `«@AllowNull(false)¦» ${KEY} @BelongsTo(() => Grove, { onDelete: 'SET NULL' }) declare grove: Grove;`,
      ),
    says: 'that is in use will fail',
    trial: async ({ Grove, Tree, save, remove }) => {
      await save(Tree, { groveId: (await save(Grove, {})).id });
      await remove(Grove, 1);
    },
    harm: /^use: .*violates not-null/,
  },
  {
    rule: 'cascade-remove',
    title: 'hooks on a BelongsTo',
    source:
      model('Grove') +
      model(
        'Tree',
        `${KEY} @BelongsTo(() => Grove, { onDelete: 'CASCADE'«, hooks: true¦» }) declare grove: Grove;`,
      ),
    says: 'removing one Tree deletes its Grove',
    trial: async ({ Grove, Tree, save, remove, load }) => {
      await save(Tree, { groveId: (await save(Grove, {})).id });
      await remove(Tree, 1);
      return (await load(Grove)).length;
    },
    harm: /^0$/,
    works: 1,
  },
  {
    rule: 'eager-cycle',
    title: 'two default scopes',
    source:
      model(
        'Grove',
        `@HasMany(() => Tree) declare trees: Tree[];`,
        `@DefaultScope(() => ({ include: [Tree] })) @Table`,
      ) +
      model(
        'Tree',
        `${KEY} @BelongsTo(() => Grove) declare grove: Grove;`,
        `@DefaultScope(() => ({ include: [«Grove¦Grove.unscoped()»] })) @Table`,
      ),
    says: 'overflows the stack',
    trial: ({ Tree, load }) => load(Tree),
    harm: /RangeError/,
    works: [],
  },
  {
    rule: 'required-cycle',
    title: 'two models',
    severity: 'warning',
    source:
      model(
        'Grove',
        `«@AllowNull(false)¦» @ForeignKey(() => Tree) @Column declare oldestId: number; @BelongsTo(() => Tree) declare oldest: Tree;`,
      ) + model('Tree', `@AllowNull(false) ${KEY} @BelongsTo(() => Grove) declare grove: Grove;`),
    says: 'no first row can be inserted',
    trial: async ({ Grove, save }) => (await save(Grove, {})).id,
    harm: /^use: .*oldestId/,
    works: 1,
  },
  ...[
    ['a field', 'age!: number', 'undefined'],
    ['a field with an initial value', 'age: number = 1', '1'],
  ].map(([title, field, read]) => ({
    rule: 'shadowed-attribute',
    title,
    compilerOptions: { useDefineForClassFields: true },
    source: model('Tree', `@Column «${field}¦declare age: number»;`),
    says: read === '1' ? 'always reads as its initial value' : 'reads as undefined',
    trial: ageTree,
    harm: new RegExp(`^"${read}"$`),
    works: '7',
  })),
  {
    rule: 'shadowed-attribute',
    title: 'an initial value without class fields',
    source: model('Tree', `@Column «age: number = 1¦declare age: number»;`),
    says: 'overwrites the loaded value',
    trial: ageTree,
    harm: /^"1"$/,
    works: '7',
  },
].map((fault) => ({ on, ...fault }));
