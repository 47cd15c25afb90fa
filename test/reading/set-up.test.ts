import { expect, test } from 'vitest';
import { mikroOrmEntity, typeormEntity } from '../support/entities';
import { withImports } from '../support/imports';
import { read } from './read';

const BOOK = withImports('typeorm', typeormEntity('Book', '@Column() pageCount!: number;'));
const SNAKE_CASE = `import { SnakeNamingStrategy } from 'typeorm-naming-strategies';
  export const options = { namingStrategy: new SnakeNamingStrategy() };`;

test('a package takes each option that it does not set from a package that uses it', () => {
  const { member } = read({
    'model/package.json': { name: 'model' },
    'model/book.ts': BOOK,
    'model/vite.config.ts': `export default { define: { DEBUG: false } };`,
    'api/package.json': { name: 'api', dependencies: { model: 'workspace:*' } },
    'api/source.ts': SNAKE_CASE,
  });
  expect(member('Book.pageCount').name.value).toBe('page_count');
});

test('set-up that an application may join to the entities leaves their names unknown', () => {
  const nameWhereApiUses = (dependencies) =>
    read({
      'model/package.json': { name: 'model' },
      'model/book.ts': BOOK,
      'db/package.json': { name: 'db' },
      'db/source.ts': SNAKE_CASE,
      'api/package.json': { name: 'api', dependencies },
    }).member('Book.pageCount').name?.value;
  expect(nameWhereApiUses({ model: '*', db: '*' })).toBeUndefined();
  expect(nameWhereApiUses({ model: '*' })).toBe('pageCount');
});

test.for([
  ['BaseEntity', true],
  ['Audited', false],
])("a fork's %s as a base class hides no members: %s", ([base, expected]) => {
  const source = `import { ${base}, Entity } from '@corp/typeorm'; @Entity() class Book extends ${base} {}`;
  expect(read(source).entity('Book').allNamesKnown).toBe(expected);
});

test('a long function that is one expression is read', () => {
  const source = `const options = () => ({ comment: '${'.'.repeat(4000)}', name: 'pages' });
    ${typeormEntity('Book', '@Column(options()) pageCount!: number;')}`;
  expect(read(withImports('typeorm', source)).member('Book.pageCount').name.value).toBe('pages');
});

test("a test's set-up says nothing of the application", () => {
  expect(read({ 'book.ts': BOOK, 'book.test.ts': SNAKE_CASE }).member('Book.pageCount').name.value).toBe(
    'pageCount',
  );
});

test("a query's option is not the data source's", () => {
  const overflows = (options) =>
    read({ 'book.ts': BOOK, 'other.ts': `use({ ${options} });` }).entity('Book').setting.behaviour
      .overflowsOnEagerCycle;
  expect(overflows(`relationLoadStrategy: 'query'`)).toBe(true);
  expect(overflows(`entities: [], relationLoadStrategy: 'query'`)).toBe(false);
});

test('an edit to the set-up reaches the entities', () => {
  const { workspace, path } = read({ 'book.ts': BOOK, 'source.ts': '' });
  const columnName = () => [...workspace.graph().entities.values()][0].columns[1].name.value;
  workspace.setText(path('source.ts'), SNAKE_CASE);
  expect(columnName()).toBe('page_count');
  workspace.setText(path('source.ts'), undefined);
  expect(columnName()).toBe('pageCount');
});

test.for([
  ['mikro-orm', ['no action', 'set null', 'cascade']],
  ['mikro-orm-7', [undefined, 'set null', undefined]],
])('the default rule on delete in %s', ([orm, expected]) => {
  const options = ['{}', '{ nullable: true }', '{ cascade: [Cascade.REMOVE] }'];
  const body = options.map((each, at) => `@ManyToOne(() => Book, ${each}) book${at}!: Book;`).join('\n');
  const { entity } = read(withImports(orm, mikroOrmEntity('Book', body)), { orm });
  expect(entity('Book').relations.map(({ effectiveOnDelete }) => effectiveOnDelete)).toEqual(expected);
});

test('a table prefix that is no constant leaves table names unknown', () => {
  const source = `import 'typeorm'; export const options = { entityPrefix: process.env.PREFIX };`;
  const { entity, member, graph } = read({ 'book.ts': BOOK, 'source.ts': source });
  expect([entity('Book').table, member('Book.pageCount').name.value]).toEqual([undefined, 'pageCount']);
  expect(graph.unresolved.map(({ subject }) => subject)).toEqual(['table prefix']);
});
