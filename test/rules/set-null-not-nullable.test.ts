import { M, S, T, testsOf } from './rule-tests';

const { typeorm, mikroOrm, sequelize } = testsOf('set-null-not-nullable');

const page = (options, column = '') =>
  T('Book') + T('Page', `${column} @ManyToOne(() => Book, { ${options} }) book!: Book;`);

typeorm('a required relation', page(`nullable: false, onDelete: '«SET NULL»'`), {
  error: 'deleting a Book that is in use will fail',
  fixes: ['Make the key nullable; it needs a migration'],
});

typeorm('MySQL', page(`nullable: false, onDelete: '«SET NULL»'`), {
  config: { database: 'mysql' },
  error: 'MySQL refuses the foreign key',
});

typeorm('a required key column', page(`onDelete: '«SET NULL»'`, `@Column() bookId!: number;`), {
  error: 'the key is required',
  fixes: [],
});

typeorm(
  'a nullable key column',
  page(`nullable: false, onDelete: 'SET NULL'`, `@Column({ nullable: true }) bookId?: number;`),
);

typeorm('no constraint', page(`nullable: false, onDelete: 'SET NULL', createForeignKeyConstraints: false`));

mikroOrm(
  'a required relation',
  M('Author') + M('Book', `@ManyToOne(() => Author, { deleteRule: '«set null»' }) author!: Author;`),
  { error: 'deleting an Author' },
);

mikroOrm(
  'a nullable relation',
  M('Book', `@ManyToOne(() => Book, { deleteRule: 'set null', nullable: true }) sequel?: Book;`),
);

sequelize(
  'a HasMany over a required key',
  S('Book', `@HasMany(() => Page, { onDelete: '«SET NULL»' }) declare pages: Page[];`) +
    S('Page', `@ForeignKey(() => Book) @AllowNull(false) @Column declare bookId: number;`),
  { error: 'deleting a Book' },
);

sequelize(
  'a key that the association requires',
  S('Book') +
    S(
      'Page',
      `@BelongsTo(() => Book, { foreignKey: { name: 'bookId', allowNull: false }, onDelete: '«SET NULL»' }) declare book: Book;`,
    ),
  { error: 'deleting a Book' },
);

mikroOrm(
  'the name that the option had before version 6',
  M('Author') + M('Book', `@ManyToOne(() => Author, { onDelete: '«set null»' }) author!: Author;`),
  { only: 'mikro-orm-6', config: { versions: { 'mikro-orm': 5 } }, error: 'deleting an Author' },
);
