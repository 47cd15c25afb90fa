import { M, S, T, testsOf } from './rule-tests';

const { typeorm, mikroOrm, sequelize } = testsOf('column-type-mismatch');

const WIDE = `type Wide = ${Array.from({ length: 20 }, () => 'Wide[]').join(' | ')};`;

typeorm('a bigint', T('Book', `@Column('bigint') sold!: «number»;`), {
  warning: 'adding 1 to 5 gives "51"',
  fixes: ['Change the type to string'],
});

typeorm('a date', T('Book', `@Column('date') day!: «Date»;`), { warning: 'a date column loads as a string' });

typeorm('an int', T('Book', `@Column('int') sold!: «string»;`), {
  warning: 'an int column loads as a number',
});

typeorm('a transformer', T('Book', `@Column('numeric', { transformer: {} }) price!: number;`));

typeorm('SQLite', T('Book', `@Column('bigint') sold!: number;`), { config: { database: 'sqlite' } });

typeorm(
  "a parser of the project's own",
  `types.setTypeParser(20, Number);` + T('Book', `@Column('bigint') sold!: number;`),
);

typeorm('a union without a column type', T('Book', `@Column() title!: «string | null»;`), {
  error: 'its union type reflects as Object',
  fixes: ["State the column's type"],
});

typeorm('no annotation', T('Book', `@Column() «sold» = 0;`), { error: 'without an annotation' });

typeorm('an array without a column type', T('Book', `@Column() tags!: «string[]»;`), {
  error: 'reflects as Array',
  fixes: [],
});

typeorm('a union without strict null checks', T('Book', `@Column() title!: string | null;`), {
  compilerOptions: { strict: false },
});

typeorm(
  'a key, which takes its type from the target',
  T('Book', `@Column({ nullable: true }) sequelId!: number | null; @ManyToOne(() => Book) sequel?: Book;`),
);

typeorm(
  'MongoDB',
  `import { ObjectIdColumn } from 'typeorm'; @Entity() export class Book { @ObjectIdColumn() id!: object; @Column() tags!: string[]; }`,
);

typeorm('a widely recursive alias', WIDE + T('Book', `@Column('json') data!: Wide;`));

mikroOrm(
  'a bigint in a union',
  M('Book', `@Property({ type: 'bigint', nullable: true }) sold!: «number | null»;`),
  { warning: 'loads as a bigint' },
);

mikroOrm('a bigint that reflection sees', M('Book', `@Property({ type: 'bigint' }) sold!: number;`), {
  only: 'mikro-orm-6',
});

mikroOrm('a bigint without reflection', M('Book', `@Property({ type: 'bigint' }) sold!: «number»;`), {
  only: 'mikro-orm-7',
  warning: 'loads as a bigint',
});

sequelize('a decimal', S('Book', `@Column(DataType.DECIMAL) declare price: «number»;`), {
  warning: 'loads as a string',
});

sequelize('a getter', S('Book', `@Column({ type: DataType.DECIMAL, get() {} }) declare price: number;`));

sequelize('a union without a column type', S('Book', `@Column declare title: «string | null»;`), {
  error: 'Sequelize will refuse to start',
});

typeorm('a view', `@ViewEntity() export class Titles { @Column() title!: string | null; }`);

const NEST = { name: 'app', dependencies: { typeorm: '1', '@nestjs/cli': '11', '@swc/core': '1' } };

typeorm("Nest's template, which builds with tsc", T('Book', `@Column() title!: «string | null»;`), {
  only: 'typeorm-1',
  files: { 'package.json': JSON.stringify(NEST) },
  error: 'reflects as Object',
});

typeorm('Nest with swc', T('Book', `@Column() title!: string | null;`), {
  only: 'typeorm-1',
  files: {
    'package.json': JSON.stringify(NEST),
    'nest-cli.json': '{ "compilerOptions": { "builder": "swc" } }',
  },
});
