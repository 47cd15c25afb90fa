import { typeormEntity as entity } from '../../support/entities';
import { TYPEORM as on } from '../stacks';

const PLANT = entity(
  'Plant',
  '',
  `@Entity() @TableInheritance({ column: { type: 'varchar', name: 'kind' } })`,
);
const SIZE = `class Size { @Column() height!: number; }`;

export const typeormStructureFaults = [
  {
    on,
    rule: 'primary-key-missing',
    title: 'an id that is a plain column',
    source: `@Entity() export class Tree { @«Column¦PrimaryColumn»() id!: number; }`,
    says: 'refuse to start',
    harm: /^start: MissingPrimaryColumnError/,
  },
  {
    on,
    rule: 'duplicate-column',
    title: 'two columns',
    source: entity('Tree', `@Column() girth!: number; @Column({ name: '«girth¦width»' }) width!: number;`),
    says: 'creating the table',
    harm: /^schema: .*specified more than once/,
  },
  {
    on,
    rule: 'duplicate-table',
    title: 'two entities',
    severity: 'warning',
    source: entity('Tree') + entity('Shrub', '', `@Entity('«tree¦shrub»')`),
    says: 'they share its rows',
    trial: async ({ Tree, Shrub, save, load }) => (await save(Tree, {})) && load(Shrub),
    harm: /"id":1/,
    works: [],
  },
  {
    on,
    rule: 'unknown-field',
    title: 'in an index',
    source: entity(
      'Tree',
      `@Column({ name: 'age_years' }) age!: number;`,
      `@Entity() @Index(['«age_years¦age»'])`,
    ),
    says: 'refuse to start',
    harm: /^start: .*missing in the entity/,
  },
  {
    on,
    rule: 'unknown-field',
    title: 'in the default order',
    source: entity('Tree', `@Column() age!: number;`, `@Entity({ orderBy: { «aeg¦age»: 'ASC' } })`),
    says: 'queries that use it will throw',
    trial: ({ Tree, orm }) => orm.manager.find(Tree),
    harm: /^use: QueryFailedError/,
    works: [],
  },
  {
    on,
    rule: 'identifier-too-long',
    title: 'a column',
    severity: 'warning',
    source: entity('Tree', `@Column({ name: '${'n'.repeat(63)}«n¦»' }) age!: number;`),
    says: 'no longer matches the mapping',
    trial: ({ pendingChanges }) => pendingChanges(),
    harm: /^[1-9]/,
    works: 0,
  },
  ...[
    ['a union', 'string | null', `{ nullable: true«¦, type: 'text'» }`, 'Object'],
    ['any', 'any', `«¦'jsonb'»`, 'Object'],
    ['an array', 'string[]', `«¦'simple-array'»`, 'Array'],
    ['a bigint', 'bigint', `«¦{ type: 'bigint', transformer: { from: BigInt, to: String } }»`, 'BigInt'],
    ['a class', 'Size', `«¦() => Size»`, 'Size'],
  ].map(([title, type, options, reflected]) => ({
    on,
    rule: 'column-type-mismatch',
    title: `${title} without a column type`,
    source: SIZE + entity('Tree', `@Column(${options}) note!: ${type};`),
    says: 'refuse to start',
    harm: new RegExp(`^start: DataTypeNotSupportedError.*${reflected}`),
  })),
  ...[
    ['bigint', 'number', 5],
    ['numeric', 'number', 5],
    ['date', 'Date', '2001-02-03'],
  ].map(([column, type, value]) => ({
    on,
    rule: 'column-type-mismatch',
    title: `a ${column} column`,
    severity: 'warning',
    source: entity('Tree', `@Column('${column}', { default: '${value}' }) fact!: «${type}¦string»;`),
    says: 'loads as a string',
    trial: async ({ Tree, save, load }) => (await save(Tree, {})) && typeof (await load(Tree))[0].fact,
    harm: /string/,
    works: 'string',
  })),
  {
    on,
    rule: 'nullability-mismatch',
    title: 'null in a required column',
    severity: 'warning',
    source: entity('Tree', `@Column('text'«¦, { nullable: true }») note!: string | null;`),
    says: 'saving null will fail',
    trial: async ({ Tree, save }) => (await save(Tree, { note: null })).id,
    harm: /^use: .*not-null/,
    works: 1,
  },
  {
    on,
    rule: 'embeddable',
    title: 'two embeds without a prefix',
    source:
      SIZE +
      entity(
        'Tree',
        `@Column(() => Size, { prefix: false }) trunk!: Size; @Column(() => Size«, { prefix: false }¦») crown!: Size;`,
      ),
    says: 'creating the table',
    harm: /^schema: .*specified more than once/,
  },
  {
    on,
    rule: 'inheritance',
    title: 'a discriminator value twice',
    source:
      PLANT +
      entity('Tree extends Plant', '', `@ChildEntity('tree')`) +
      entity('Shrub extends Plant', '', `@ChildEntity('«tree¦shrub»')`),
    says: 'refuse to start',
    harm: /^start: .*same discriminator/,
  },
  {
    on,
    rule: 'inheritance',
    title: 'a child whose root has no strategy',
    source:
      entity('Plant', '', `@Entity() «¦@TableInheritance({ column: { type: 'text', name: 'kind' } })»`) +
      entity('Tree extends Plant', '', '@ChildEntity()'),
    says: 'refuse to start',
    harm: /^start: /,
  },
  {
    on,
    rule: 'inheritance',
    title: 'a strategy without a discriminator column',
    source:
      entity('Plant', '', `@Entity() @TableInheritance(«¦{ column: { type: 'text', name: 'kind' } }»)`) +
      entity('Tree extends Plant', '', '@ChildEntity()'),
    says: 'refuse to start',
    harm: /^start: .*should also have a discriminator column/,
  },
  {
    on,
    rule: 'inheritance',
    title: 'a discriminator column without a type',
    source: entity('Plant', '', `@Entity() @TableInheritance({ column: { name: 'kind'«¦, type: 'text'» } })`),
    says: 'refuse to start',
    harm: /^start: DataTypeNotSupportedError/,
  },
  {
    on: ['typeorm-1'],
    rule: 'deprecated-api',
    title: 'a removed decorator',
    source:
      `«import { EntityRepository } from 'typeorm';¦»` +
      entity('Tree') +
      `«@EntityRepository(Tree)¦» class Trees {}`,
    says: 'was removed in TypeORM 1',
    harm: /^start: TypeError.*EntityRepository/,
  },
];
