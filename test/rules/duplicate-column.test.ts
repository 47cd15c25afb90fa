import { M, S, T, testsOf } from './rule-tests';

const { typeorm, mikroOrm, sequelize } = testsOf('duplicate-column');

const TWICE = `@Property() title!: string; @Property({ fieldName: '«title»' }) name!: string;`;

typeorm('two columns', T('Book', `@Column() title!: string; @Column({ name: '«title»' }) name!: string;`), {
  error: 'Book.name and Book.title both map the column "title"',
});

typeorm(
  'two names that a strategy makes one',
  T('Book', `@Column() page_count!: number; @Column() «pageCount»!: number;`),
  { config: { naming: 'snake-case' }, error: '"page_count"' },
);

typeorm(
  'a key beside its relation',
  T('Book') + T('Page', `@Column() bookId!: number; @ManyToOne(() => Book) book!: Book;`),
);

typeorm(
  'siblings in a single table',
  T('Work', '', `@Entity() @TableInheritance({ column: { type: 'text', name: 'kind' } })`) +
    T('Book extends Work', `@Column() size!: number;`, '@ChildEntity()') +
    T('Film extends Work', `@Column() size!: number;`, '@ChildEntity()'),
);

typeorm(
  'an overridden column',
  T('Work', `@Column() size!: number;`) + T('Book extends Work', `@Column() size!: number;`),
);

mikroOrm('two properties', M('Book', TWICE), { error: 'refuse to start' });

mikroOrm(
  'a key beside its relation',
  M('Book') + M('Page', `@ManyToOne(() => Book) book!: Book; @Property() «bookId»!: number;`),
  { error: 'give it persist: false' },
);

mikroOrm(
  'a key that is not persisted',
  M('Book') + M('Page', `@ManyToOne(() => Book) book!: Book; @Property({ persist: false }) bookId!: number;`),
);

mikroOrm(
  'a set-up that allows it',
  M('Book', TWICE.replace(/[«»]/g, '')) +
    `export const options = { discovery: { checkDuplicateFieldNames: false } };`,
);

sequelize(
  'two attributes',
  S('Book', `@Column declare title: string; @Column({ field: '«title»' }) declare name: string;`),
  { error: 'overwrites the other' },
);

sequelize(
  'an attribute that is an association',
  S('Book') + S('Page', `@Column(DataType.INTEGER) @BelongsTo(() => Book, 'bookId') declare «book»: Book;`),
  { error: 'both an attribute and an association' },
);

sequelize(
  'two names that fold to one',
  S('Book', `@Column declare pagecount: number; @Column declare «pageCount»: number;`) +
    `export const options = { quoteIdentifiers: false };`,
  { error: 'both map' },
);

mikroOrm(
  'a key beside its relation before version 6, which does not check',
  M('Book') + M('Page', `@ManyToOne(() => Book) book!: Book; @Property() bookId!: number;`),
  { only: 'mikro-orm-6', config: { versions: { 'mikro-orm': 5 } } },
);
