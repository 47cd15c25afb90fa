import { M, S, T, testsOf } from './rule-tests';

const { typeorm, mikroOrm, sequelize } = testsOf('identifier-too-long');

const [FITS, LONG] = ['n'.repeat(63), 'n'.repeat(64)];

typeorm(
  'a table, a column and an index',
  T('Book', `@Index('«${LONG}»') @Column() «${LONG}»!: number;`, `@Entity('«${LONG}»')`),
  { warning: 'has 64 bytes, and PostgreSQL allows 63' },
);

typeorm('bytes, not characters', T('Book', `@Column({ name: '«${'é'.repeat(32)}»' }) a!: number;`), {
  warning: 'has 64 bytes',
});

typeorm('a name at the limit', T('Book', `@Column() ${FITS}!: number;`));

typeorm(
  'a derived join table, which is abbreviated',
  T('Book', `@ManyToMany(() => Book) @JoinTable() ${FITS}!: Book[];`),
);

typeorm('a database without a limit', T('Book', `@Column() ${LONG}!: number;`), {
  config: { database: 'sqlite' },
});

mikroOrm('a derived key', M('Book', `@ManyToOne(() => Book) «${FITS}»!: Book;`), {
  error: 'loads as undefined',
});

mikroOrm(
  'a derived pivot table',
  M('Book', `@ManyToMany(() => Book) «${FITS}» = new Collection<Book>(this);`),
  { warning: 'the join table' },
);

mikroOrm('MySQL', M('Book', `@Property() ${LONG}!: number; @Property() «${LONG}n»!: number;`), {
  config: { database: 'mysql' },
  error: 'it cannot be created',
});

mikroOrm('a naming strategy that cannot be read', M('Book', `@Property() ${LONG}!: number;`), {
  config: { naming: 'custom' },
});

sequelize('an attribute', S('Book', `@Column({ field: 'a' }) declare «${LONG}»: number;`), {
  error: 'loads as undefined',
});

sequelize('a field', S('Book', `@Column({ field: '«${LONG}»' }) declare a: number;`), {
  warning: 'no longer matches',
});
