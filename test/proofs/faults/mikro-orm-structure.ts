import { mikroOrmEntity as entity } from '../../support/entities';
import { MIKRO_ORM as on } from '../stacks';

const SIZE = `@Embeddable() export class Size { @Property() height!: number; }`;

export const mikroOrmStructureFaults = [
  {
    on,
    rule: 'primary-key-missing',
    title: 'an id that is a plain property',
    source: `@Entity() export class Tree { @«Property¦PrimaryKey»() id!: number; }`,
    says: 'refuse to start',
    harm: /^start: .*missing @PrimaryKey/,
  },
  {
    on,
    rule: 'duplicate-column',
    title: 'two properties',
    source: entity(
      'Tree',
      `@Property() girth!: number; @Property({ fieldName: '«girth¦width»' }) width!: number;`,
    ),
    says: 'refuse to start',
    harm: /^start: .*Duplicate fieldNames/,
  },
  {
    on,
    rule: 'duplicate-column',
    title: 'a key beside its relation',
    source:
      entity('Grove') +
      entity(
        'Tree',
        `@Property(«¦{ persist: false }») groveId!: number; @ManyToOne(() => Grove) grove!: Grove;`,
      ),
    says: 'refuse to start',
    harm: /^start: .*Duplicate fieldNames/,
  },
  {
    on,
    rule: 'duplicate-table',
    title: 'two entities',
    source: entity('Tree') + entity('Shrub', '', `@Entity({ tableName: '«tree¦shrub»' })`),
    says: 'refuse to start',
    harm: /^start: .*Duplicate table names/,
  },
  {
    on,
    rule: 'unknown-field',
    title: 'in an index',
    source: entity(
      'Tree',
      `@Property() ageYears!: number;`,
      `@Entity() @Index({ properties: ['«age_years¦ageYears»'] })`,
    ),
    says: 'refuse to start',
    harm: /^start: .*wrong index definition/,
  },
  {
    on,
    rule: 'unknown-field',
    title: 'in a filter',
    source: entity(
      'Tree',
      `@Property() age!: number;`,
      `@Entity() @Filter({ name: 'young', cond: { «aeg¦age»: 1 }, default: true })`,
    ),
    says: 'queries that use it will throw',
    trial: ({ Tree, load }) => load(Tree),
    harm: /^use: .*aeg/,
    works: [],
  },
  {
    on,
    rule: 'identifier-too-long',
    title: 'a column',
    source: entity('Tree', `@Property({ fieldName: '${'n'.repeat(63)}«n¦»' }) age!: number;`),
    says: 'loads as undefined',
    trial: async ({ Tree, save, load }) => (await save(Tree, { age: 7 })) && typeof (await load(Tree))[0].age,
    harm: /undefined/,
    works: 'number',
  },
  {
    on,
    rule: 'identifier-too-long',
    title: 'a key column',
    source:
      entity('Grove') +
      entity('Tree', `@ManyToOne(() => Grove, { fieldName: '${'n'.repeat(63)}«n¦»' }) grove!: Grove;`),
    says: 'loads as undefined',
    trial: async ({ Grove, Tree, save, load }) =>
      (await save(Tree, { grove: await save(Grove, {}) })) && typeof (await load(Tree))[0].grove,
    harm: /undefined/,
    works: 'object',
  },
  {
    on,
    rule: 'nullability-mismatch',
    title: 'an optional property in a required column',
    severity: 'warning',
    source: entity('Tree', `@Property(«¦{ nullable: true }») note?: string;`),
    says: 'saving without it will fail',
    trial: async ({ Tree, save }) => (await save(Tree, {})).id,
    harm: /^use: ValidationError/,
    works: 1,
  },
  ...[
    ['bigint', `new BigIntType('number')`, 'bigint'],
    ['decimal', `new DecimalType('number')`, 'string'],
  ].map(([column, converting, loaded]) => ({
    on,
    rule: 'column-type-mismatch',
    title: `a ${column} that reflection cannot see`,
    severity: 'warning',
    source: entity(
      'Tree',
      `@Property({ type: «'${column}'¦${converting}», nullable: true }) rings!: number | null;`,
    ),
    says: `loads as a ${loaded}`,
    trial: async ({ Tree, sql, load }) =>
      (await sql('insert into tree values (1, 5)')) && typeof (await load(Tree))[0].rings,
    harm: new RegExp(loaded),
    works: 'number',
  })),
  {
    on,
    rule: 'embeddable',
    title: 'a plain class',
    source:
      `«¦@Embeddable() export» class Size { @Property() height!: number; }` +
      entity('Tree', `@Embedded(() => Size) trunk!: Size;`),
    says: 'refuse to start',
    harm: /^start: .*was not discovered/,
  },
  {
    on,
    rule: 'embeddable',
    title: 'two embeds without a prefix',
    source:
      SIZE +
      entity(
        'Tree',
        `@Embedded(() => Size, { prefix: false }) trunk!: Size; @Embedded(() => Size«, { prefix: false }¦») crown!: Size;`,
      ),
    says: 'refuse to start',
    harm: /^start: .*Duplicate fieldNames/,
  },
  {
    on,
    rule: 'inheritance',
    title: 'a discriminator value twice',
    source:
      entity('Plant', '', `@Entity({ discriminatorColumn: 'kind', abstract: true })`) +
      entity('Tree extends Plant', '', `@Entity({ discriminatorValue: 'tree' })`) +
      entity('Shrub extends Plant', '', `@Entity({ discriminatorValue: '«tree¦shrub»' })`),
    says: 'one of them cannot be saved',
    trial: async ({ Plant, Tree, Shrub, save, load }) => {
      await save(Tree, {});
      await save(Shrub, {});
      return (await load(Plant)).map(({ constructor }) => constructor.name);
    },
    harm: /^use: /,
    works: ['Tree', 'Shrub'],
  },
  {
    on: ['mikro-orm-7'],
    rule: 'deprecated-api',
    title: 'a decorator from the core package',
    source:
      `import { Formula as Computed } from '@mikro-orm/«core¦decorators/legacy»';` +
      entity('Tree', `@Computed('1') one?: number;`),
    says: 'was removed in MikroORM 7',
    harm: /^start: TypeError.*Formula/,
  },
];
