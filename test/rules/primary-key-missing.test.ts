import { M, S, T, testsOf } from './rule-tests';

const { typeorm, mikroOrm, sequelize } = testsOf('primary-key-missing');

typeorm('no key', `@Entity() export class «Book» { @Column() title!: string; }`, { error: 'Add one.' });

typeorm('an id that is a plain column', `@Entity() export class Book { @Column() «id»!: number; }`, {
  error: 'Mark id',
  fixes: ['Make id the primary key'],
});

typeorm(
  'a key in an embed',
  `class Key { @PrimaryColumn() id!: number; } @Entity() export class Book { @Column(() => Key) key!: Key; }`,
);

typeorm(
  'a relation that is a primary column too',
  T('Book') +
    `@Entity() export class Cover { @OneToOne(() => Book) @JoinColumn({ name: 'book' }) @PrimaryColumn({ type: 'int' }) book!: Book; }`,
);

typeorm('a view', `@ViewEntity() export class Totals { @ViewColumn() count!: number; }`);

typeorm('a base class out of sight', `import { Row } from 'rows';` + T('Book extends Row'), {
  unresolved: true,
});

mikroOrm('no key', `@Entity() export class «Book» { @Property() title!: string; }`, {
  error: 'MikroORM will refuse to start',
});

mikroOrm(
  'a relation as the key, and an abstract entity',
  M('Book') +
    `@Entity({ abstract: true }) export class Row {} @Entity() export class Cover extends Row { @OneToOne(() => Book, { primary: true }) book!: Book; }`,
);

sequelize('an id that is not primary', S('Book', `@Column declare «id»: number;`), { error: 'Mark id' });

sequelize('no id', S('Book'));

sequelize(
  'an id beside another key',
  S('Book', `@PrimaryKey @Column declare isbn: string; @Column declare id: number;`),
);

sequelize(
  'an id that is only marked as a foreign key',
  S('Book') + S('Cover', `@ForeignKey(() => Book) declare id: number;`),
);

typeorm(
  'a base class',
  `@Entity() export class «Stamped» { @Column() at!: Date; }` +
    T('Book extends Stamped', `@PrimaryColumn() id!: number;`),
  { warning: 'if it is registered' },
);
