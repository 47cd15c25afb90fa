import { M, S, T, testsOf } from './rule-tests';

const { typeorm, mikroOrm, sequelize } = testsOf('unknown-field');

const TITLE = `@Column({ name: 'book_title' }) title!: string;`;
const PAGE_COUNT = `@Property() pageCount!: number;`;

typeorm('an index', T('Book', TITLE, `@Entity() @Index(['id', '«titel»'])`), {
  error: 'Did you mean title?',
  fixes: ['Change to title'],
});

typeorm("a column's name in a unique constraint", T('Book', TITLE, `@Entity() @Unique(['«book_title»'])`), {
  error: 'refuse to start',
});

typeorm(
  'a path into an embed',
  `class Size { @Column() width!: number; }` +
    T('Book', `@Column(() => Size) size!: Size;`, `@Entity() @Index(['size.width', '«size.depth»'])`),
  { error: 'names size.depth' },
);

typeorm(
  'the default order',
  T('Book', TITLE, `@Entity({ orderBy: { title: 'ASC', book_title: 'ASC', «year»: 'DESC' } })`),
  { error: 'The default order of Book names year' },
);

typeorm(
  'a name with a space after it, and a path through a relation',
  T('Book', `${TITLE} @ManyToOne(() => Book) sequel?: Book;`, `@Entity() @Index(['title ', 'sequel.id'])`),
);

typeorm(
  'an index that is left to migrations',
  T('Book', '', `@Entity() @Index('by_year', ['year'], { synchronize: false })`),
);

mikroOrm('an index', M('Book', PAGE_COUNT, `@Entity() @Index({ properties: ['«page_count»'] })`), {
  error: 'Did you mean pageCount?',
});

mikroOrm(
  'a filter',
  M('Book', PAGE_COUNT, `@Entity() @Filter({ name: 'a', cond: { «year»: 1, page_count: 1, $or: [] } })`),
  { error: 'A filter of Book names year' },
);

mikroOrm(
  'a filter for other entities',
  M('Book', '', `@Entity() @Filter({ name: 'a', cond: { year: 1 }, entity: ['Film'] })`),
);

mikroOrm(
  "a collection's order",
  M('Tag') +
    M(
      'Book',
      `@ManyToMany({ entity: () => Tag, orderBy: { «rank»: 'asc' } }) tags = new Collection<Tag>(this);`,
    ),
  { error: 'which Tag does not map' },
);

sequelize(
  'an index',
  S(
    'Book',
    `@Column declare pageCount: number;`,
    `@Table({ underscored: true, indexes: [{ fields: ['page_count', 'created_at', '«year»'] }] })`,
  ),
  { error: 'the index cannot be created' },
);

sequelize(
  'a key that an association adds',
  S('Book', `@HasMany(() => Page, 'bookId') declare pages: Page[];`) +
    S('Page', '', `@Table({ underscored: true, indexes: [{ fields: ['book_id'] }] })`),
);
