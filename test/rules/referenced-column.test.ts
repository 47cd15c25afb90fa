import { M, S, T, testsOf } from './rule-tests';

const { typeorm, mikroOrm, sequelize } = testsOf('referenced-column');

const page = (name, options = '') =>
  T('Page', `@ManyToOne(() => Book${options}) @JoinColumn({ referencedColumnName: '${name}' }) book?: Book;`);
const BOOK = T('Book', `@Column({ name: 'book_no', unique: true }) isbn!: string; @Column() title!: string;`);
const TITLED = M('Book', `@Property() title!: string;`);

typeorm('a misspelt property', BOOK + page('«isbm»'), {
  error: 'Did you mean isbn?',
  fixes: ['Change to isbn'],
});

typeorm("a column's name", BOOK + page('«book_no»'), { error: 'Did you mean isbn?' });

typeorm('a column that can repeat', BOOK + page('«title»'), { warning: 'is not declared unique' });

typeorm(
  'part of a key',
  `@Entity() export class Book { @PrimaryColumn() a!: number; @PrimaryColumn() b!: number; }` + page('«a»'),
  { warning: 'only part of its primary key', fixes: [] },
);

typeorm(
  'either end of a join table',
  BOOK +
    T(
      'Tag',
      `@ManyToMany(() => Book) @JoinTable({ joinColumn: { referencedColumnName: '«isbn»' }, inverseJoinColumn: { referencedColumnName: '«code»' } }) books!: Book[];`,
    ),
  { error: 'does not have' },
);

typeorm('a unique column', BOOK + page('isbn'));

typeorm('no constraint', BOOK + page('title', ', { createForeignKeyConstraints: false }'));

mikroOrm(
  'a missing column',
  TITLED + M('Page', `@ManyToOne(() => Book, { referencedColumnNames: ['«isbn»'] }) book!: Book;`),
  { error: 'the key cannot be created' },
);

mikroOrm(
  'a column that can repeat',
  TITLED + M('Page', `@ManyToOne(() => Book, { referenceColumnName: '«title»' }) book!: Book;`),
  { warning: 'PostgreSQL refuses' },
);

mikroOrm(
  'a whole composite key, beside the name of one field',
  `@Entity() export class Book { @PrimaryKey() shop!: number; @PrimaryKey() id!: number; }` +
    M(
      'Page',
      `@ManyToOne(() => Book, { fieldName: 'book_id', joinColumns: ['shop', 'book_id'], referencedColumnNames: ['shop', 'id'] }) book!: Book;`,
    ),
);

mikroOrm(
  'a target key that can repeat',
  TITLED + M('Page', `@ManyToOne(() => Book, { targetKey: '«title»' }) book!: Book;`),
  { only: 'mikro-orm-7', error: 'refuse to start' },
);

sequelize(
  'a missing source key',
  S('Page') +
    S('Book', `@HasMany(() => Page, { foreignKey: 'isbn', sourceKey: '«isbn»' }) declare pages: Page[];`),
  { error: 'Book does not have' },
);

sequelize(
  'a key that an association adds',
  S('Shelf', `@HasMany(() => Book, 'shelfId') declare books: Book[];`) +
    S('Book') +
    S(
      'Page',
      `@BelongsTo(() => Book, { foreignKey: 'at', targetKey: 'shelfId', constraints: false }) declare book: Book;`,
    ),
);

typeorm('a column that can repeat, on another database', BOOK + page('«title»'), {
  config: { database: 'mysql' },
  warning: 'so it may match several rows. Make it unique',
});
