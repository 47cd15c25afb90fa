import { M, S, T, testsOf } from './rule-tests';

const { typeorm, mikroOrm, sequelize } = testsOf('inverse-missing');

const PAGE = T('Page', `@ManyToOne(() => Book) book?: Book;`);
const KEY = `@ForeignKey(() => Book) @Column declare bookId: number;`;

typeorm('a one-to-many', T('Book', `@OneToMany(() => Page, (page) => page.«tome») pages!: Page[];`) + PAGE, {
  error: 'Page.tome, which does not exist, so loading it will throw. Did you mean Page.book?',
  fixes: ['Point the inverse at Page.book'],
});

typeorm('a one-to-many without an inverse', T('Book', `@OneToMany(() => Page) «pages»!: Page[];`) + PAGE, {
  error: 'does not name its inverse',
});

typeorm('a many-to-one', T('Book') + T('Page', `@ManyToOne(() => Book, '«pages»') book?: Book;`), {
  warning: 'this side still loads',
  fixes: ['Remove the inverse', 'Add the other side to Book'],
});

typeorm(
  'beside an embed that is filled at run time',
  `class Extra {}` +
    T(
      'Book',
      `@OneToMany(() => Page, '«tome»') pages!: Page[]; @OneToMany(() => Page, 'extra.book') more!: Page[];`,
    ) +
    T('Page', `@Column(() => Extra) extra!: Extra;`),
  { error: 'Page.tome' },
);

typeorm(
  'an inherited property',
  `abstract class Leaf { @PrimaryColumn() id!: number; @ManyToOne(() => Book) book?: Book; }` +
    T('Book', `@OneToMany(() => Page, 'book') pages!: Page[];`) +
    T('Page extends Leaf'),
);

typeorm(
  'a target with a base class out of sight',
  `import { Leaf } from 'leaves';` +
    T('Book', `@OneToMany(() => Page, 'book') pages!: Page[];`) +
    T('Page extends Leaf'),
  { unresolved: true },
);

mikroOrm(
  'mappedBy',
  M('Book', `@OneToMany(() => Page, '«tome»') pages = new Collection<Page>(this);`) + M('Page'),
  { error: 'MikroORM will refuse to start. Page needs a many-to-one to Book' },
);

mikroOrm(
  'inversedBy',
  M('Book') + M('Page', `@ManyToOne(() => Book, { inversedBy: '«pages»' }) book!: Book;`),
  { error: 'refuse to start' },
);

mikroOrm(
  'an embedded relation by its flattened name',
  `@Embeddable() class Place { @ManyToOne(() => Book) book!: Book; }` +
    M('Book', `@OneToMany(() => Page, 'place_book') pages = new Collection<Page>(this);`) +
    M('Page', `@Embedded(() => Place) place!: Place;`),
);

mikroOrm(
  'a class with a soft-delete decorator',
  `import { SoftDeletable } from 'mikro-orm-soft-delete';` +
    M('Book', `@OneToMany(() => Page, '«tome»') pages = new Collection<Page>(this);`) +
    M('Page', '', '@SoftDeletable() @Entity()'),
  { error: 'Page.tome' },
);

sequelize(
  'a misspelt key',
  S('Book', `@HasMany(() => Page, '«bokId»') declare pages: Page[];`) + S('Page', KEY),
  { error: 'Did you mean bookId?', fixes: ['Use the key bookId'] },
);

sequelize(
  'another name beside an unused key',
  S('Book', `@HasMany(() => Page, '«volume»') declare pages: Page[];`) + S('Page', KEY),
  { warning: 'adds a second column' },
);

sequelize(
  'an attribute in another spelling',
  S('Book', `@HasMany(() => Page, '«book_id»') declare pages: Page[];`) +
    S('Page', `@Column declare bookId: number;`),
  { warning: 'Did you mean bookId?' },
);

sequelize(
  'a key without an attribute',
  S('Book', `@HasMany(() => Page, 'bookId') declare pages: Page[];`) + S('Page'),
);

sequelize(
  "a key by its column's name",
  S('Book', `@HasMany(() => Page, 'book_id') declare pages: Page[];`) +
    S('Page', KEY, '@Table({ underscored: true })'),
);

sequelize(
  "a key that may be an attribute's underscored column",
  `import { shared } from 'corp'; export const options = { define: shared };` +
    S('Barn', `@HasMany(() => Cow, 'barn_id') declare cows: Cow[];`) +
    S('Cow', '@ForeignKey(() => Barn) @Column declare barnId: number;'),
);
