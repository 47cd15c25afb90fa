import { M, T, testsOf } from './rule-tests';

const { typeorm, mikroOrm } = testsOf('inverse-not-relation');

const pages = (inverse) => T('Book', `@OneToMany(() => Page, (page) => page.«${inverse}») pages!: Page[];`);

typeorm(
  'a column',
  pages('bookId') + T('Page', `@Column() bookId!: number; @ManyToOne(() => Book) book!: Book;`),
  { error: 'is a column and not a relation, so loading it will throw. Did you mean Page.book?' },
);

typeorm('the id, on both sides', pages('id') + T('Page', `@ManyToOne(() => Book, '«id»') book!: Book;`), {
  error: 'Did you mean Page.book?',
  warning: 'Did you mean Book.pages?',
});

typeorm('an unmapped property', pages('book') + T('Page', `book!: Book;`), { error: 'is not mapped' });

typeorm(
  'an embed',
  `class Size { @Column() width!: number; }` + pages('size') + T('Page', `@Column(() => Size) size!: Size;`),
  { error: 'is an embedded object' },
);

typeorm(
  'the id, on a many-to-one',
  T('Book') + T('Page', `@ManyToOne(() => Book, (book) => book.«id») book?: Book;`),
  { warning: 'this side still loads' },
);

typeorm(
  'a property under an unknown decorator',
  `import { Parent } from 'parents';` +
    T('Book', `@OneToMany(() => Page, 'book') pages!: Page[];`) +
    T('Page', `@Parent() book!: Book;`),
  { unresolved: true },
);

typeorm(
  'a relation that is its own key column',
  T('Book', `@OneToMany(() => Page, 'book') pages!: Page[];`) +
    T('Page', `@Column({ name: 'bookId', type: 'int' }) @ManyToOne(() => Book) book!: Book;`),
);

mikroOrm(
  'the id, on a many-to-one',
  M('Book') + M('Page', `@ManyToOne(() => Book, { inversedBy: '«id»' }) book!: Book;`),
  { error: 'refuse to start' },
);
