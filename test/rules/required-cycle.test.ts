import { M, S, T, testsOf } from './rule-tests';

const { typeorm, mikroOrm, sequelize } = testsOf('required-cycle');

const cycle = (options, name) =>
  M('Book', `@ManyToOne(() => Page${options}) ${name}!: Page;`) +
  M('Page', `@ManyToOne(() => Book) book!: Book;`);

typeorm(
  'two entities',
  T('Book', `@ManyToOne(() => Page, { nullable: false }) «cover»!: Page;`) +
    T('Page', `@ManyToOne(() => Book, { nullable: false }) book!: Book;`),
  { error: '(Book.cover → Page.book → Book), so TypeORM will refuse to start' },
);

typeorm('one entity', T('Book', `@ManyToOne(() => Book, { nullable: false }) «sequel»!: Book;`), {
  error: 'refuse to start',
});

typeorm(
  'a nullable link',
  T('Book', `@ManyToOne(() => Page) cover?: Page;`) +
    T('Page', `@ManyToOne(() => Book, { nullable: false }) book!: Book;`),
);

typeorm(
  'the inverse side',
  T('Book', `@OneToOne(() => Page, 'book', { nullable: false }) cover!: Page;`) +
    T('Page', `@OneToOne(() => Book, { nullable: false }) @JoinColumn() book!: Book;`),
);

mikroOrm('two entities', cycle('', '«cover»'), { warning: 'no first row can be inserted' });

mikroOrm('a deferred key', cycle(', { deferMode: DeferMode.INITIALLY_DEFERRED }', 'cover'));

mikroOrm('one entity', M('Book', `@ManyToOne(() => Book) sequel!: Book;`));

sequelize(
  'two models',
  S(
    'Book',
    `@BelongsTo(() => Page, { foreignKey: { name: 'coverId', allowNull: false } }) declare «cover»: Page;`,
  ) +
    S(
      'Page',
      `@BelongsTo(() => Book, { foreignKey: { name: 'bookId', allowNull: false } }) declare book: Book;`,
    ),
  { warning: 'no first row' },
);

typeorm(
  'from a subclass to a sibling',
  T('Work', '', `@Entity() @TableInheritance({ column: { type: 'text', name: 'kind' } })`) +
    T('Book extends Work', '', '@ChildEntity()') +
    T('Film extends Work', `@ManyToOne(() => Book, { nullable: false }) source!: Book;`, '@ChildEntity()'),
);
