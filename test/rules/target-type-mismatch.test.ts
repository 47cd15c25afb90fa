import { M, S, T, testsOf } from './rule-tests';

const { typeorm, mikroOrm, sequelize } = testsOf('target-type-mismatch');

typeorm(
  'another entity',
  T('Book') + T('Shelf') + T('Page', `@ManyToOne(() => Book) book?: Promise<«Shelf» | null>;`),
  { warning: 'it will hold Book rows', fixes: ['Change the type to Book'] },
);

typeorm('a list for one', T('Book') + T('Page', `@ManyToOne(() => Book) book!: «Book[]»;`), {
  warning: 'typed as a list',
});

typeorm('one for a list', T('Tag') + T('Book', `@ManyToMany(() => Tag) @JoinTable() tags!: «Tag»;`), {
  warning: 'it will hold a list',
});

typeorm(
  'an interface, an alias and a base class',
  `interface Readable {} type Many<T> = T[];` +
    T('Work') +
    T('Book extends Work') +
    T(
      'Page',
      `@ManyToOne(() => Book) a?: Readable; @ManyToOne(() => Book) b?: Work; @ManyToMany(() => Book) @JoinTable() c!: Many<Book>;`,
    ),
);

typeorm(
  "a collection class of the project's own",
  `class Bag<T> extends Array<T> {}` +
    T('Tag') +
    T('Book', `@ManyToMany(() => Tag) @JoinTable() tags!: Bag<Tag>;`),
);

typeorm(
  "a tree's parent in a subclass",
  T(
    'Work',
    `@TreeParent() parent?: Book;`,
    `@Entity() @Tree('closure-table') @TableInheritance({ column: { type: 'text', name: 'kind' } })`,
  ) +
    T('Book extends Work', '', '@ChildEntity()') +
    T('Film extends Work', '', '@ChildEntity()'),
);

mikroOrm(
  "a collection's items",
  M('Tag') + M('Book', `@ManyToMany(() => Tag) tags = new Collection<«Book»>(this);`),
  { warning: 'typed as Book' },
);

mikroOrm(
  'a key under mapToPk',
  M('Book') + M('Page', `@ManyToOne(() => Book, { mapToPk: true }) book!: number;`),
);

sequelize(
  'a HasOne typed as a list',
  S('Cover') + S('Book', `@HasOne(() => Cover, 'bookId') declare covers: «Cover[]»;`),
  { warning: 'it will hold one Cover' },
);
