import { S, T, testsOf } from './rule-tests';

const { typeorm, sequelize } = testsOf('shadowed-attribute');

const compilerOptions = { useDefineForClassFields: true };

sequelize(
  'an attribute and an association',
  S('Book', `@Column «title»!: string; @BelongsTo(() => Book, 'sequelId') «sequel»?: Book;`),
  { compilerOptions, error: 'reads as undefined', fixes: ['Add declare'] },
);

sequelize(
  "Sequelize's own attributes",
  S('Book', `«id»!: number; readonly «createdAt»!: Date; cache?: string;`),
  { compilerOptions, error: 'reads as undefined' },
);

sequelize("the target's default", S('Book', `@Column «title»!: string;`), {
  compilerOptions: { useDefineForClassFields: undefined },
  error: 'Write "declare title"',
});

sequelize('an initial value in a defined field', S('Book', `@Column sold: number = «0»;`), {
  compilerOptions,
  error: 'always reads as its initial value',
  fixes: [],
});

sequelize('an initial value in an assigned field', S('Book', `@Column sold: number = «0»;`), {
  error: 'overwrites the loaded value',
});

sequelize(
  'declare, and an accessor',
  S('Book', `@Column declare title: string; @Column(DataType.TEXT) get name(): string { return ''; }`),
  { compilerOptions },
);

sequelize('an older target', S('Book', `@Column title!: string;`), {
  compilerOptions: { useDefineForClassFields: undefined, target: 'es2021' },
});

typeorm('a field', T('Book', `@Column() title!: string;`), { compilerOptions });
