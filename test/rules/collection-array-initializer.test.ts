import { S, T, testsOf } from './rule-tests';

const { typeorm, sequelize } = testsOf('collection-array-initializer');

const book = (property, options = '') =>
  T('Tag') + T('Book', `@ManyToMany(() => Tag${options}) @JoinTable() ${property}`);
const PROMISED = `tags: Promise<Tag[]> = «Promise.resolve([])»;`;
const DEFINED = { useDefineForClassFields: true };
const model = (property) => S('Page') + S('Book', `@HasMany(() => Page, 'bookId') ${property}`);

typeorm('a field', book(`tags: Tag[] = «[]»;`), {
  error: 'TypeORM will refuse to start',
  fixes: ['Remove the initialiser'],
});

typeorm('the constructor', book(`tags: Tag[]; constructor() { this.tags = «[]»; }`), {
  error: 'by the constructor',
});

typeorm('a condition', book(`tags!: Tag[]; constructor(id?: number) { if (id) this.tags = «[]»; }`), {
  warning: 'detaches the rows',
});

typeorm('a promise', book(PROMISED), { error: 'it reads as empty' });

typeorm('a promise in a defined field', book(PROMISED.replace(/[«»]/g, '')), {
  compilerOptions: DEFINED,
});

typeorm(
  'skipped constructors',
  book(`tags: Tag[] = «[]»;`) + `export const options = { entitySkipConstructor: true };`,
  { warning: 'detaches the rows' },
);

typeorm('an array in the defined field of a lazy relation', book(`tags: Tag[] = [];`, ', { lazy: true }'), {
  compilerOptions: DEFINED,
});

typeorm('a relation that is not persisted', book(`tags: Tag[] = [];`, ', { persistence: false }'));

typeorm('an array column', T('Book', `@Column('simple-array') tags: string[] = [];`));

sequelize('a field', model(`pages: Page[] = «[]»;`), { error: 'hides the rows' });

sequelize('a declared property', model(`declare pages: Page[];`));
