import { M, T, testsOf } from './rule-tests';

const { typeorm, mikroOrm } = testsOf('inverse-undeclared');

const TAG = T('Tag', `@ManyToMany(() => Book, 'tags') books!: Book[];`);

typeorm(
  'an owner without an inverse',
  T('Book', `@ManyToMany(() => «Tag») @JoinTable() tags!: Tag[];`) + TAG,
  { error: 'loading Tag.books will throw', fixes: ['Name Tag.books as the inverse'] },
);

typeorm(
  'an owner with its inverse',
  T('Book', `@ManyToMany(() => Tag, 'books') @JoinTable() tags!: Tag[];`) + TAG,
);

typeorm(
  'an inverse that cannot be read',
  `import { side } from 'sides';` +
    T('Book', `@ManyToMany(() => Tag, side(), {}) @JoinTable() tags!: Tag[];`) +
    TAG,
  { unresolved: true },
);

typeorm(
  'a one-sided many-to-many',
  T('Book', `@ManyToMany(() => Tag) @JoinTable() tags!: Tag[];`) + T('Tag'),
);

typeorm(
  'a one-to-one',
  T('Book', `@OneToOne(() => Tag) @JoinColumn() tag?: Tag;`) +
    T('Tag', `@OneToOne(() => Book, 'tag') book?: Book;`),
);

mikroOrm(
  'an owner without an inverse',
  M('Book', `@ManyToMany(() => Tag) tags = new Collection<Tag>(this);`) +
    M('Tag', `@ManyToMany(() => Book, 'tags') books = new Collection<Book>(this);`),
);

typeorm(
  'a second other side',
  T('Book', `@ManyToMany(() => Tag, 'books') @JoinTable() tags!: Tag[];`) +
    T(
      'Tag',
      `@ManyToMany(() => Book, 'tags') books!: Book[]; @ManyToMany(() => Book, '«tags»') novels!: Book[];`,
    ),
  { error: 'which names books as its inverse instead', fixes: [] },
);
