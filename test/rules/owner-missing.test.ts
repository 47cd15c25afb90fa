import { M, S, T, testsOf } from './rule-tests';

const { typeorm, mikroOrm, sequelize } = testsOf('owner-missing');

typeorm(
  'a one-sided one-to-one',
  T('Book') + T('Cover', `@Column() bookId!: number; @«OneToOne»(() => Book) book?: Book;`),
  {
    error: 'no key column and loading it will throw. Give it @JoinColumn()',
    fixes: ['Make Cover.book the owner'],
  },
);

typeorm(
  'a pair, once',
  T('Book', `@ManyToMany(() => Tag, 'books') tags!: Tag[];`) +
    T('Tag', `@«ManyToMany»(() => Book, 'tags') books!: Book[];`),
  { error: 'Give one side @JoinTable()', fixes: ['Make Tag.books the owner', 'Make Book.tags the owner'] },
);

typeorm(
  'a side that does not name its owner',
  T('Book', `@«OneToOne»(() => Cover) cover?: Cover;`) +
    T('Cover', `@OneToOne(() => Book) @JoinColumn() book?: Book;`),
  {
    error: 'Name Cover.book as its inverse',
    fixes: ['Point the inverse at Cover.book', 'Make Book.cover the owner'],
  },
);

typeorm(
  'an unknown decorator that may be the join column',
  `import { Owns } from 'owning';` + T('Book') + T('Cover', `@OneToOne(() => Book) @Owns() book?: Book;`),
  { unresolved: true },
);

mikroOrm(
  'mappedBy on both sides',
  M('Book', `@OneToOne(() => Cover, 'book') cover?: Cover;`) +
    M('Cover', `@«OneToOne»(() => Book, 'cover') book?: Book;`),
  { error: 'refuse to start' },
);

mikroOrm('a one-sided one-to-one', M('Book') + M('Cover', `@OneToOne(() => Book) book!: Book;`));

sequelize(
  'no marked attribute',
  S('Book', `@HasMany(() => «Page») declare pages: Page[];`) + S('Page', `@Column declare book_id: number;`),
  { error: 'Add @ForeignKey(() => Book) to Page.book_id', fixes: ['Mark Page.book_id as the key'] },
);

sequelize(
  'a through model with one key',
  S('Tag') +
    S('Book', `@BelongsToMany(() => «Tag», () => Label) declare tags: Tag[];`) +
    S('Label', `@ForeignKey(() => Book) @Column declare bookId: number;`),
  { error: 'marked as one to Tag' },
);

sequelize(
  'a join table by name, with one key',
  S('Tag') + S('Book', `@BelongsToMany(() => Tag, '«labels»', 'bookId') declare tags: Tag[];`),
  { error: 'without naming both of its keys' },
);

sequelize(
  'a join table by name, with both keys',
  S('Tag') +
    S(
      'Book',
      `@BelongsToMany(() => Tag, { through: 'labels', foreignKey: 'bookId', otherKey: 'tagId' }) declare tags: Tag[];`,
    ),
);

sequelize(
  'a key that the association names',
  S('Book', `@HasMany(() => Page, 'bookId') declare pages: Page[];`) + S('Page'),
);

sequelize(
  'a key to a base class',
  S('Work') +
    `@Table export class Book extends Work { @HasMany(() => Page) declare pages: Page[]; }` +
    S('Page', `@ForeignKey(() => Work) @Column declare workId: number;`),
);
