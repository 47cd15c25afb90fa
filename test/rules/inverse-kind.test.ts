import { M, T, testsOf } from './rule-tests';

const { typeorm, mikroOrm } = testsOf('inverse-kind');

typeorm(
  'a one-to-many over a one-to-one',
  T('Book', `@OneToMany(() => Page, '«book»') pages!: Page[];`) +
    T('Page', `@OneToOne(() => Book, 'pages') @JoinColumn() book?: Book;`),
  { error: 'break the unique constraint' },
);

typeorm(
  'the same without a constraint',
  T('Book', `@OneToMany(() => Page, '«book»') pages!: Page[];`) +
    T('Page', `@OneToOne(() => Book, { createForeignKeyConstraints: false }) @JoinColumn() book?: Book;`),
  { warning: 'still loads' },
);

typeorm(
  'a one-to-one over a many-to-one',
  T('Book', `@OneToOne(() => Page, '«book»') page?: Page;`) +
    T('Page', `@ManyToOne(() => Book) book?: Book;`),
  { warning: 'any one of the rows' },
);

typeorm(
  'a many-to-many over a many-to-one',
  T('Book', `@ManyToMany(() => Page, '«book»') pages!: Page[];`) +
    T('Page', `@ManyToOne(() => Book) book?: Book;`),
  { error: 'loading it will throw' },
);

typeorm(
  'a join table beside a key',
  T('Book', `@ManyToMany(() => Page, '«book»') @JoinTable() pages!: Page[];`) +
    T('Page', `@ManyToOne(() => Book) book?: Book;`),
  { error: 'stored apart' },
);

typeorm('a many-to-one that names itself', T('Page', `@ManyToOne(() => Page, '«next»') next?: Page;`), {
  warning: 'this side still loads',
});

typeorm(
  'a better inverse at hand',
  T('Book', `@OneToMany(() => Page, '«cover»') pages!: Page[];`) +
    T(
      'Page',
      `@OneToOne(() => Book) @JoinColumn() cover?: Book; @ManyToOne(() => Book, 'pages') book?: Book;`,
    ),
  { error: 'Did you mean Page.book?', fixes: ['Point the inverse at Page.book'] },
);

typeorm(
  'sides that agree',
  T('Book', `@OneToMany(() => Page, 'book') pages!: Page[];`) +
    T('Page', `@ManyToOne(() => Book, 'pages') book?: Book;`),
);

mikroOrm(
  'on the inverse side',
  M('Book', `@ManyToMany(() => Page, '«book»') pages = new Collection<Page>(this);`) +
    M('Page', `@ManyToOne(() => Book) book!: Book;`),
  { error: 'refuse to start' },
);

mikroOrm(
  'on an owner that names an owner',
  M('Book', `@ManyToOne(() => Page) cover!: Page;`) +
    M('Page', `@ManyToOne(() => Book, { inversedBy: '«cover»' }) book!: Book;`),
  { error: 'refuse to start' },
);

typeorm(
  'a one-to-one whose key is part of the primary key',
  T('Book', `@OneToMany(() => Page, '«book»') pages!: Page[];`) +
    T('Page', `@PrimaryColumn() bookId!: number; @OneToOne(() => Book) @JoinColumn() book!: Book;`),
  { warning: 'still loads' },
);

typeorm(
  'a one-to-many over a one-to-one, where migrations make the tables',
  T('Book', `@OneToMany(() => Page, '«book»') pages!: Page[];`) +
    T('Page', `@OneToOne(() => Book, 'pages') @JoinColumn() book?: Book;`),
  {
    files: { 'src/source.ts': `export const options = { entities: [], synchronize: false };` },
    warning: 'if the table follows the mapping',
  },
);

typeorm(
  'a one-to-one over a many-to-one that is unique',
  T('Book', `@OneToOne(() => Page, '«book»') page?: Page;`) +
    T('Page', `@Index({ unique: true }) @ManyToOne(() => Book) book?: Book;`),
  { warning: 'still loads' },
);

mikroOrm(
  'on an owner that names an owner before version 6, which starts',
  M('Book', `@ManyToOne(() => Page) cover!: Page;`) +
    M('Page', `@ManyToOne(() => Book, { inversedBy: '«cover»' }) book!: Book;`),
  { only: 'mikro-orm-6', config: { versions: { 'mikro-orm': 5 } }, warning: 'still loads' },
);
