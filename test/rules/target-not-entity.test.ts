import { M, S, T, testsOf } from './rule-tests';

const { typeorm, mikroOrm, sequelize } = testsOf('target-not-entity');

typeorm('a plain class', `class Book {}` + T('Page', `@ManyToOne(() => «Book») book?: Book;`), {
  error: 'Book, which is no entity, so TypeORM will refuse to start',
});

typeorm(
  'a class that a schema maps',
  `class Book {} export const schema = new EntitySchema({ name: 'Book', target: Book, columns: { id: { type: Number, primary: true } } });` +
    T('Page', `@ManyToOne(() => Book) book?: Book;`),
);

typeorm(
  'a class that a call maps',
  `class Book {} Entity()(Book);` + T('Page', `@ManyToOne(() => Book) book?: Book;`),
  { unresolved: true },
);

typeorm(
  'a class from a package',
  `import { Book } from 'books';` + T('Page', `@ManyToOne(() => Book) book?: Book;`),
  { unresolved: true },
);

mikroOrm(
  'an abstract entity',
  M('Work', '', '@Entity({ abstract: true })') + M('Page', `@ManyToOne(() => «Work») work!: Work;`),
  { error: 'which is abstract' },
);

mikroOrm(
  'the abstract root of a single table',
  M('Work', '', `@Entity({ abstract: true, discriminatorColumn: 'kind' })`) +
    M('Page', `@ManyToOne(() => Work) work!: Work;`),
);

mikroOrm(
  'an embeddable',
  `@Embeddable() class Size {}` + M('Page', `@ManyToOne(() => «Size») size!: Size;`),
  { error: 'there is no table' },
);

mikroOrm(
  'a pivot class',
  `class Label {}` +
    M('Tag') +
    M(
      'Book',
      `@ManyToMany({ entity: () => Tag, pivotEntity: () => «Label» }) tags = new Collection<Tag>(this);`,
    ),
  { error: 'points at Label' },
);

mikroOrm('a string', M('Book') + M('Page', `@ManyToOne('«Book»') book!: Book;`), {
  only: 'mikro-orm-7',
  error: 'by a string',
  fixes: ['Write () => Book'],
});

mikroOrm('a string', M('Book') + M('Page', `@ManyToOne('Book') book!: Book;`), { only: 'mikro-orm-6' });

mikroOrm('a function that gives a string', M('Book') + M('Page', `@ManyToOne(() => 'Book') book!: Book;`));

sequelize(
  'a model without @Table',
  `class Book extends Model {}` + S('Page', `@BelongsTo(() => «Book», 'bookId') declare book: Book;`),
  { error: 'Sequelize will refuse to start' },
);

sequelize(
  'a model that inherits @Table',
  S('Work') +
    `class Book extends Work {}` +
    S('Page', `@BelongsTo(() => Book, 'bookId') declare book: Book;`),
  { unresolved: true },
);
