import { M, S, T, testsOf } from './rule-tests';

const { typeorm, mikroOrm, sequelize } = testsOf('cascade-remove');

const TO_PARENT = T('Book') + T('Page', `@ManyToOne(() => Book, { cascade: «true» }) book?: Book;`);
const page = (options) =>
  S('Book') +
  S(
    'Page',
    `@BelongsTo(() => Book, { foreignKey: 'bookId', onDelete: 'CASCADE'${options} }) declare book: Book;`,
  );

typeorm('to a parent', TO_PARENT, { only: 'typeorm-1', warning: 'with book loaded deletes its Book' });

typeorm('to a parent', TO_PARENT, { only: 'typeorm-0.3', info: 'from TypeORM 1 on' });

typeorm(
  'to shared targets',
  T('Tag') + T('Book', `@ManyToMany(() => Tag, { cascade: «['remove']» }) @JoinTable() tags!: Tag[];`),
  { only: 'typeorm-1', warning: 'deletes each Tag' },
);

typeorm(
  'both sides, once',
  T('Book', `@OneToMany(() => Page, 'book', { cascade: true }) pages!: Page[];`) +
    T('Page', `@ManyToOne(() => Book, 'pages', { cascade: «true» }) book?: Book;`),
  { error: 'refuse to start' },
);

typeorm(
  'other operations, the database, and an owned one-to-one',
  T('Book') +
    T(
      'Page',
      `@ManyToOne(() => Book, { cascade: ['insert'], onDelete: 'CASCADE' }) book?: Book; @OneToOne(() => Book, { cascade: true }) @JoinColumn() source?: Book;`,
    ),
);

mikroOrm(
  'to a parent',
  M('Book') + M('Page', `@ManyToOne(() => Book, { cascade: «[Cascade.ALL]» }) book!: Book;`),
  { warning: 'removing one Page deletes its Book' },
);

mikroOrm(
  'to children',
  M(
    'Book',
    `@OneToMany(() => Page, 'book', { cascade: [Cascade.ALL] }) pages = new Collection<Page>(this);`,
  ) + M('Page', `@ManyToOne(() => Book) book!: Book;`),
);

sequelize('with hooks', page(', hooks: «true»'), { error: 'deletes its Book' });

sequelize('without hooks', page(''));
