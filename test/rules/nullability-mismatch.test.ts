import { M, S, T, testsOf } from './rule-tests';

const { typeorm, mikroOrm, sequelize } = testsOf('nullability-mismatch');

const NULLABLE = `@Column({ nullable: true }) title!: «string»;`;
const JSON_VALUE = `type Json = string | number | boolean | null | Json[] | { [key: string]: Json };`;
const READS_SOURCE = `import { TsMorphMetadataProvider } from '@mikro-orm/reflection'; export const options = { metadataProvider: TsMorphMetadataProvider };`;

typeorm('a nullable column', T('Book', NULLABLE), {
  warning: 'does not admit null, so if the table follows the mapping,',
  fixes: ['Add | null to the type', 'Make the column required; it needs a migration'],
});

typeorm('a required column', T('Book', `@Column('text') title!: «string | null»;`), {
  warning: 'saving null will fail',
});

typeorm('an optional property', T('Book', `@Column({ nullable: true }) title?: «string»;`), {
  info: 'is mapped as nullable,',
});

typeorm('a relation, by default', T('Book') + T('Page', `@ManyToOne(() => Book) book!: «Book»;`), {
  info: 'nullable by default',
});

typeorm(
  'a key that prevents a cycle',
  T('Book', `@Column({ nullable: true }) sequelId!: «number»; @ManyToOne(() => Book) sequel!: Book | null;`),
  { warning: 'is mapped as nullable', fixes: ['Add | null to the type'] },
);

typeorm(
  'an alias that admits null',
  `type Maybe<T> = T | null;` + T('Book', `@Column('text', { nullable: true }) title!: Maybe<string>;`),
);

typeorm(
  'a type from a package',
  `import type { Title } from 'titles';` + T('Book', `@Column('text', { nullable: true }) title!: Title;`),
);

typeorm('a transformer', T('Book', `@Column({ nullable: true, transformer: {} }) title!: string;`));

typeorm('no strict null checks', T('Book', NULLABLE.replace(/[«»]/g, '')), {
  compilerOptions: { strict: false },
});

mikroOrm('a JSON value', JSON_VALUE + M('Book', `@Property({ type: 'jsonb' }) data!: Json;`));

mikroOrm('an optional property that nothing fills', M('Book', `@Property() title?: «string»;`), {
  only: 'mikro-orm-6',
  warning: 'nothing fills it',
});

mikroOrm(
  'optional properties that something fills',
  M(
    'Book',
    `@Property({ default: '' }) a?: string; @Property({ onCreate: () => '' }) b?: string; @Property() c?: string = ''; @Property({ persist: false }) d?: string;`,
  ),
);

mikroOrm(
  'an optional property under ts-morph',
  READS_SOURCE + M('Book', `@Property() title?: string | null;`),
);

mikroOrm(
  'a key that a cascade makes nullable',
  M('Book') + M('Page', `@OneToOne(() => Book, { cascade: [Cascade.ALL] }) book!: Book | null;`),
  { only: 'mikro-orm-6' },
);

sequelize('an attribute, by default', S('Book', `@Column declare title: «string»;`), {
  info: 'nullable by default',
});

sequelize('@AllowNull', S('Book', `@AllowNull @Column declare title: «string»;`), {
  warning: 'is mapped as nullable,',
});

mikroOrm(
  'a set-up that loads null as undefined',
  M('Book', `@Property({ nullable: true }) title?: string;`) +
    `export const options = { forceUndefined: true };`,
);

mikroOrm(
  'a property that starts as null',
  M('Book', `@Property({ type: 'text' }) title: string | null = null;`),
);

mikroOrm(
  'an optional property that a hook fills',
  `import { BeforeCreate } from '@mikro-orm/core';` +
    M('Book', `@Property() slug?: string; @BeforeCreate() name() { this.slug = 'a'; }`),
  { only: 'mikro-orm-6' },
);

typeorm(
  "a subclass's column in a single table",
  T('Work', '', `@Entity() @TableInheritance({ column: { type: 'text', name: 'kind' } })`) +
    T('Book extends Work', NULLABLE, '@ChildEntity()'),
  { info: 'is mapped as nullable,' },
);

mikroOrm(
  'the members of a nullable embed, and a key that the database fills',
  `@Embeddable() export class Spot { @Property() north!: number; }` +
    M(
      'Camp',
      `@Embedded(() => Spot, { nullable: true }) spot!: Spot | null;
      @ManyToOne(() => Camp, { defaultRaw: '1' }) base?: Camp;`,
    ),
);
