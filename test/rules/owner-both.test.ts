import { M, S, T, testsOf } from './rule-tests';

const { typeorm, mikroOrm, sequelize } = testsOf('owner-both');

const join = (own, other) =>
  `({ name: 'labels', joinColumn: { name: '${own}' }, inverseJoinColumn: { name: '${other}' } })`;

typeorm(
  'two join columns',
  T('Book', `@OneToOne(() => Cover, 'book') @«JoinColumn»() cover?: Cover;`) +
    T('Cover', `@OneToOne(() => Book, 'cover') @«JoinColumn»() book?: Book;`),
  {
    error: 'each has its own key column',
    fixes: ['Make Book.cover the inverse side', 'Make Cover.book the inverse side'],
  },
);

typeorm(
  'two join columns, where one side names the other',
  T('Book', `@OneToOne(() => Cover, 'book') @«JoinColumn»() cover?: Cover;`) +
    T('Cover', `@OneToOne(() => Book) @JoinColumn() book?: Book;`),
  { warning: 'both own' },
);

typeorm(
  'one key, seen from either end',
  T('Book', `@OneToOne(() => Cover, 'book') @JoinColumn({ name: 'id' }) cover?: Cover;`) +
    T('Cover', `@OneToOne(() => Book, 'cover') @JoinColumn({ name: 'id' }) book?: Book;`),
);

typeorm(
  'two join tables',
  T('Book', `@ManyToMany(() => Tag, 'books') @«JoinTable»() tags!: Tag[];`) +
    T('Tag', `@ManyToMany(() => Book, 'tags') @«JoinTable»() books!: Book[];`),
  { error: 'swaps its two ids' },
);

typeorm(
  'one join table on two linked sides',
  T('Book', `@ManyToMany(() => Tag, 'books') @«JoinTable»${join('book', 'tag')} tags!: Tag[];`) +
    T('Tag', `@ManyToMany(() => Book, 'tags') @«JoinTable»${join('tag', 'book')} books!: Book[];`),
  { warning: 'swaps its two ids' },
);

typeorm(
  'one join table on two sides that name no inverse',
  T('Book', `@ManyToMany(() => Tag) @JoinTable${join('book', 'tag')} tags!: Tag[];`) +
    T('Tag', `@ManyToMany(() => Book) @JoinTable${join('tag', 'book')} books!: Book[];`),
);

typeorm(
  'two relations that may be one',
  T('Book', `@OneToOne(() => Cover) @JoinColumn() cover?: Cover;`) +
    T('Cover', `@OneToOne(() => Book) @JoinColumn() «book»?: Book;`),
  { info: 'stored apart' },
);

typeorm(
  'a many-to-many that is its own inverse',
  T('Book', `@ManyToMany(() => Book, 'similar') @JoinTable() similar!: Book[];`),
);

mikroOrm(
  'inversedBy that names an owner',
  M('Book', `@OneToOne({ entity: () => Cover, inversedBy: '«book»' }) cover!: Cover;`) +
    M('Cover', `@OneToOne(() => Book) book!: Book;`),
  { error: 'refuse to start' },
);

mikroOrm(
  'a many-to-many that is its own inverse',
  M(
    'Book',
    `@ManyToMany({ entity: () => Book, inversedBy: '«similar»' }) similar = new Collection<Book>(this);`,
  ),
  { error: 'names itself as the inverse' },
);

mikroOrm(
  'two owners of one pivot entity',
  M(
    'Book',
    `@ManyToMany({ entity: () => Tag, pivotEntity: () => Label }) tags = new Collection<Tag>(this);`,
  ) +
    M(
      'Tag',
      `@ManyToMany({ entity: () => Book, pivotEntity: () => «Label» }) books = new Collection<Book>(this);`,
    ) +
    M('Label'),
  { error: 'both own the pivot entity Label' },
);

sequelize(
  'a BelongsTo each way',
  S('Book', `@BelongsTo(() => Cover, 'coverId') declare cover: Cover;`) +
    S('Cover', `@BelongsTo(() => Book, 'bookId') declare «book»: Book;`),
  { info: 'stored apart' },
);

mikroOrm(
  'inversedBy that names an owner before version 6, which starts',
  M('Book', `@OneToOne({ entity: () => Cover, inversedBy: '«book»' }) cover!: Cover;`) +
    M('Cover', `@OneToOne(() => Book) book!: Book;`),
  { only: 'mikro-orm-6', config: { versions: { 'mikro-orm': 5 } }, warning: 'each has its own key column' },
);

mikroOrm(
  'a relation that stores nothing',
  M('Barn', `@OneToOne(() => Cow, { persist: false }) eldest!: Cow;`) +
    M('Cow', `@OneToOne(() => Barn) barn!: Barn;`),
);
