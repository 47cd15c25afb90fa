import { M, S, T, testsOf } from './rule-tests';

const { typeorm, mikroOrm, sequelize } = testsOf('foreign-key-unindexed');

const BOOK = T('Book', `@OneToMany(() => Page, 'book') pages!: Page[];`);
const page = (name, decorators, column = '') =>
  T('Page', `${column} @ManyToOne(() => Book) ${name}?: Book;`, decorators);
const HAS_MANY = S('Book', `@HasMany(() => Page) declare pages: Page[];`);

typeorm('no index', BOOK + page('«book»'), {
  info: 'loading Book.pages scans the table',
  fixes: ['Add an index on Page.book; it needs a migration'],
});

typeorm('an index that starts elsewhere', BOOK + page('«book»', `@Entity() @Index(['id', 'book'])`), {
  info: 'has no index',
});

typeorm(
  'a unique constraint that starts with the key',
  BOOK + page('book', `@Entity() @Unique(['book', 'id'])`),
);

typeorm(
  'an index on the key column',
  BOOK + page('book', '@Entity()', `@Index() @Column() bookId!: number;`),
);

typeorm('MySQL, which adds one', BOOK + page('book'), { config: { database: 'mysql' } });

typeorm('no collection', T('Book') + page('book'));

mikroOrm(
  'the index option',
  M('Book', `@OneToMany(() => Page, 'book') pages = new Collection<Page>(this);`) +
    M('Page', `@ManyToOne(() => Book, { index: true }) book!: Book;`),
);

sequelize('no index', HAS_MANY + S('Page', `@ForeignKey(() => Book) @Column declare «bookId»: number;`), {
  info: 'Page.bookId has no index',
});

sequelize(
  "an index by the column's name",
  HAS_MANY +
    S(
      'Page',
      `@ForeignKey(() => Book) @Column declare bookId: number;`,
      `@Table({ underscored: true, indexes: [{ fields: ['book_id'] }] })`,
    ),
);

mikroOrm(
  'a relation in a composite key, unless it comes first',
  M(
    'Barn',
    `@OneToMany(() => Stall, 'barn') stalls = new Collection<Stall>(this);
    @OneToMany(() => Loft, 'barn') lofts = new Collection<Loft>(this);`,
  ) +
    `@Entity() export class Stall { @ManyToOne(() => Barn, { primary: true }) barn!: Barn; @PrimaryKey() no!: number; }
    @Entity() export class Loft { @PrimaryKey() no!: number; @ManyToOne(() => Barn, { primary: true }) «barn»!: Barn; }`,
  { info: 'has no index' },
);
