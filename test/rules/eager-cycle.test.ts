import { M, S, T, testsOf } from './rule-tests';

const { typeorm, mikroOrm, sequelize } = testsOf('eager-cycle');

const PAIR = `@OneToMany(() => Page, 'book', { eager: «true» }) pages!: Page[];`;
const BY_QUERY = `export const options = { entities: [Book], relationLoadStrategy: 'query' };`;
const page = (include) =>
  S(
    'Book',
    `@HasMany(() => Page, 'bookId') declare pages: Page[];`,
    `@DefaultScope(() => ({ include: [${include}] })) @Table`,
  ) +
  S(
    'Page',
    `@BelongsTo(() => Book, 'bookId') declare book: Book;`,
    `@DefaultScope(() => ({ include: ['book'] })) @Table`,
  );

typeorm(
  'both sides',
  T('Book', PAIR) + T('Page', `@ManyToOne(() => Book, 'pages', { eager: true }) book?: Book;`) + BY_QUERY,
  { error: 'refuse to start', fixes: ['Stop loading Book.pages eagerly', 'Stop loading Page.book eagerly'] },
);

typeorm(
  'a ring',
  T('Book', `@ManyToOne(() => Page, { eager: «true» }) page?: Page;`) +
    T('Page', `@ManyToOne(() => Tag, { eager: true }) tag?: Tag;`) +
    T('Tag', `@ManyToOne(() => Book, { eager: true }) book?: Book;`),
  { error: '(Book.page → Page.tag → Tag.book → Book), so finding a Book overflows the stack' },
);

typeorm(
  'loading by separate queries',
  T('Book', `@ManyToOne(() => Book, { eager: «true» }) sequel?: Book;`) + BY_QUERY,
  { only: 'typeorm-0.3', error: 'overflows' },
);

typeorm(
  'loading by separate queries',
  T('Book', `@ManyToOne(() => Book, { eager: true }) sequel?: Book;`) + BY_QUERY,
  { only: 'typeorm-1' },
);

typeorm(
  'two ways to one entity',
  T('Tag') +
    T('Page', `@ManyToOne(() => Tag, { eager: true }) tag?: Tag;`) +
    T(
      'Book',
      `@ManyToOne(() => Tag, { eager: true }) tag?: Tag; @ManyToOne(() => Page, { eager: true }) page?: Page;`,
    ),
);

mikroOrm('a relation to its own entity', M('Book', `@ManyToOne(() => Book, { eager: true }) sequel!: Book;`));

sequelize('two default scopes', page('«Page»'), { error: 'overflows the stack', fixes: [] });

sequelize('an unscoped include', page(`{ model: Page.unscoped(), as: 'pages' }`));

typeorm(
  'from a subclass to the root of its table',
  T('Work', '', `@Entity() @TableInheritance({ column: { type: 'text', name: 'kind' } })`) +
    T('Film extends Work', `@ManyToOne(() => Work, { eager: «true» }) source?: Work;`, '@ChildEntity()'),
  { error: '(Film.source → Work)' },
);
