import { M, S, T, testsOf } from './rule-tests';

const { typeorm, mikroOrm, sequelize } = testsOf('inverse-mismatch');

const SHELVED = (options = '') =>
  T('Shelf') +
  T('Book', `@OneToMany(() => Page, '«shelf»') pages!: Page[];`) +
  T('Page', `@ManyToOne(() => Shelf${options}) shelf?: Shelf;`);
const TWO_LISTS = T(
  'Book',
  `@OneToMany(() => Page, 'book') pages!: Page[]; @OneToMany(() => Page, '«book»') quotes!: Page[];`,
);
const KEYS = `@ForeignKey(() => Book) @Column declare bookId: number; @ForeignKey(() => Book) @Column declare sourceId: number;`;

typeorm('another class', SHELVED(), { error: 'that leads to Shelf and not to Book' });

typeorm(
  'another class, through a key without a constraint',
  SHELVED(', { createForeignKeyConstraints: false }'),
  { warning: 'leads to Shelf' },
);

typeorm(
  'another class, on the owning side',
  T('Shelf', `@OneToMany(() => Book, 'shelf') books!: Book[];`) +
    T('Book', `@ManyToOne(() => Shelf) shelf?: Shelf;`) +
    T('Page', `@ManyToOne(() => Shelf, '«books»') shelf?: Shelf;`),
  { warning: 'this side still loads' },
);

typeorm(
  "a sibling's inverse",
  TWO_LISTS +
    T('Page', `@ManyToOne(() => Book, 'pages') book?: Book; @ManyToOne(() => Book, 'quotes') source?: Book;`),
  { error: 'it will load the pages. Did you mean Page.source?', fixes: ['Point the inverse at Page.source'] },
);

typeorm(
  "a sibling's inverse, beside a one-sided relation",
  TWO_LISTS + T('Page', `@ManyToOne(() => Book, 'pages') book?: Book; @ManyToOne(() => Book) source?: Book;`),
  { warning: 'Did you mean Page.source?' },
);

typeorm(
  'a second name for the same rows',
  TWO_LISTS + T('Page', `@ManyToOne(() => Book, 'pages') book?: Book;`),
  { info: 'unless a second name' },
);

typeorm(
  'two owners that name one collection',
  T('Book', `@OneToMany(() => Page, 'book') pages!: Page[];`) +
    T(
      'Page',
      `@ManyToOne(() => Book, 'pages') book?: Book; @ManyToOne(() => Book, '«pages»') source?: Book;`,
    ),
  { warning: 'it will not hold these rows' },
);

typeorm(
  'a base class',
  T('Work', '', `@Entity() @TableInheritance({ column: { type: 'text', name: 'kind' } })`) +
    T('Book extends Work', `@OneToMany(() => Page, 'work') pages!: Page[];`, '@ChildEntity()') +
    T('Page', `@ManyToOne(() => Work) work?: Work;`),
);

typeorm(
  'a second entity on the same table',
  T('Book') +
    T('Title', `@OneToMany(() => Page, 'book') pages!: Page[];`, `@Entity('book')`) +
    T('Page', `@ManyToOne(() => Book) book?: Book;`),
);

mikroOrm(
  'another class',
  M('Shelf') +
    M('Book', `@OneToMany(() => Page, '«shelf»') pages = new Collection<Page>(this);`) +
    M('Page', `@ManyToOne(() => Shelf) shelf!: Shelf;`),
  { error: 'refuse to start' },
);

mikroOrm(
  'a filtered second collection',
  M(
    'Book',
    `@OneToMany(() => Page, 'book') pages = new Collection<Page>(this); @OneToMany(() => Page, 'book', { where: { id: 1 } }) first = new Collection<Page>(this);`,
  ) + M('Page', `@ManyToOne(() => Book, { inversedBy: 'pages' }) book!: Book;`),
);

sequelize(
  "another model's key",
  S('Shelf') +
    S('Book', `@HasMany(() => Page, '«shelfId»') declare pages: Page[];`) +
    S(
      'Page',
      `@ForeignKey(() => Shelf) @Column declare shelfId: number; @BelongsTo(() => Shelf) declare shelf: Shelf;`,
    ),
  { error: 'which points at Shelf' },
);

sequelize(
  'a @ForeignKey to another model',
  S('Shelf') +
    S('Book') +
    S(
      'Page',
      `@ForeignKey(() => «Shelf») @Column declare bookId: number; @BelongsTo(() => Book, 'bookId') declare book: Book;`,
    ),
  { warning: 'Did you mean Book?', fixes: ['Point @ForeignKey at Book'] },
);

sequelize(
  'a polymorphic key',
  S('Shelf') +
    S('Book') +
    S(
      'Page',
      `@ForeignKey(() => Shelf) @Column declare ownerId: number; @BelongsTo(() => Book, { foreignKey: 'ownerId', constraints: false }) declare book: Book;`,
    ),
);

const OWNED_PAGE = (marked: string): string =>
  S(
    'Page',
    `@ForeignKey(() => ${marked}) @Column declare ownerId: number; @Column declare ownerType: string; @BelongsTo(() => Book, 'ownerId') declare book: Book;`,
  );
const SCOPED_PAGES = `@HasMany(() => Page, { foreignKey: 'ownerId', scope: { ownerType: 'own' } }) declare pages: Page[];`;

sequelize(
  'a polymorphic key with the scope on its other side',
  S('Shelf') + S('Book', SCOPED_PAGES) + OWNED_PAGE('Shelf'),
);

sequelize(
  'a key with a scope only on the model that it is marked for',
  S('Shelf', SCOPED_PAGES) + S('Book') + OWNED_PAGE('«Shelf»'),
  { warning: 'Did you mean Book?' },
);

sequelize(
  'an ambiguous key whose name shows the one meant',
  S('Book') +
    S(
      'Page',
      `${KEYS} @BelongsTo(() => Book) declare book: Book; @BelongsTo(() => «Book») declare source: Book;`,
    ),
  { error: 'Did you mean sourceId?', fixes: ['Use the key sourceId'] },
);

sequelize(
  'an ambiguous key that may be right',
  S('Book', `@HasMany(() => «Page») declare pages: Page[];`) + S('Page', KEYS),
  { info: 'it will load by the first, bookId' },
);

typeorm(
  'a relation in an embed that two entities share',
  `class Place { @ManyToOne(() => Shelf, 'books') shelf?: Shelf; }` +
    T('Shelf', `@OneToMany(() => Book, 'place.shelf') books!: Book[];`) +
    T('Book', `@Column(() => Place) place!: Place;`) +
    T('Film', `@Column(() => Place) place!: Place;`),
);

const CITATION = S(
  'Citation',
  `@ForeignKey(() => Book) @Column declare fromId: number; @ForeignKey(() => Book) @Column declare toId: number;`,
);

sequelize(
  'a many-to-many that names one key and leaves the right one for the other',
  CITATION +
    S(
      'Book',
      `@BelongsToMany(() => Book, () => Citation, 'fromId', 'toId') declare cites: Book[];
       @BelongsToMany(() => Book, () => Citation, 'toId') declare citedBy: Book[];`,
    ),
);

sequelize(
  'a many-to-many whose other key falls on the one that it names',
  CITATION + S('Book', `@BelongsToMany(() => «Book», () => Citation, 'fromId') declare cites: Book[];`),
  { error: 'names only one of its keys' },
);
