import { M, S, T, testsOf } from './rule-tests';

const { typeorm, mikroOrm, sequelize } = testsOf('index-by-not-unique');

const book = (field) => T('Book', `/** @indexBy ${field} */ @OneToMany(() => Page, 'book') pages!: Page[];`);
const page = (column, decorators) => T('Page', `${column} @ManyToOne(() => Book) book?: Book;`, decorators);
const CODE = `@Column() code!: string;`;

typeorm('a field that can repeat', book('«code»') + page(CODE), {
  error: 'Add a unique constraint on (book, code)',
});

typeorm('a missing field', book('«cod»') + page(CODE), { error: 'Did you mean code?' });

typeorm(
  'a nullable unique field',
  book('«code»') + page(`@Column('text', { unique: true, nullable: true }) code!: string | null;`),
  { warning: 'may be null in several rows' },
);

typeorm(
  'a partial index',
  book('«code»') + page(CODE, `@Entity() @Index(['code'], { unique: true, where: 'id > 0' })`),
  { warning: "under its index's condition" },
);

typeorm(
  'a field that is unique within its owner',
  book('code') + page(CODE, `@Entity() @Unique(['code', 'book'])`),
);

typeorm('the primary key', book('id') + page(CODE));

mikroOrm(
  'a many-to-many',
  M('Tag', `@Property() code!: string;`) +
    M('Book', `/** @indexBy «code» */ @ManyToMany(() => Tag) tags = new Collection<Tag>(this);`),
  { error: 'constraint on (code)' },
);

sequelize(
  'a field that can repeat',
  S('Page', `@Column declare code: string;`) +
    S('Book', `/** @indexBy «code» */ @HasMany(() => Page, 'bookId') declare pages: Page[];`),
  { error: '(bookId, code)' },
);

mikroOrm(
  'a unique index that is an expression',
  M(
    'Tag',
    `@Property() code!: string;`,
    `@Entity() @Index({ expression: 'create unique index a on tag (code)' })`,
  ) + M('Book', `/** @indexBy code */ @ManyToMany(() => Tag) tags = new Collection<Tag>(this);`),
);
