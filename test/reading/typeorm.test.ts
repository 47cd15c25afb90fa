import { expect, test } from 'vitest';
import { typeormEntity as T } from '../support/entities';
import { withImports } from '../support/imports';
import { read } from './read';

const readSource = (source) => read(withImports('typeorm', source));

test("an adapter's version is not TypeORM's", () => {
  const { entity } = read({
    'package.json': { dependencies: { '@acme/typeorm': '5.2.1', typeorm: '0.3.27' } },
    'book.ts': withImports('typeorm', T('Book')),
  });
  expect(entity('Book').setting.major).toBe(0);
});

test("an adapter's base class may have members", () => {
  const source =
    `import { UserWithPermissions } from '@foal/typeorm';` + T('User extends UserWithPermissions');
  expect(readSource(source).entity('User').allNamesKnown).toBe(false);
});

test('the naming strategy of 0.3 derives the default names', () => {
  const source = `import { NamingStrategyV03 } from '@typeorm/legacy-naming-strategies';
    export const options = { namingStrategy: new NamingStrategyV03() };`;
  expect(readSource(source + T('PageProof')).entity('PageProof').table.value).toBe('page_proof');
});

test('a length may be text', () => {
  const { member } = readSource(T('Book', `@Column({ length: '40' }) title!: string;`));
  expect(member('Book.title')).toMatchObject({ opaque: false, columnType: { length: 40 } });
});

test('only @Column makes a column unique', () => {
  const body = `@PrimaryColumn({ unique: true }) shelf!: number; @Column({ unique: true }) code!: string;`;
  const { indexes } = readSource(T('Book', body)).entity('Book');
  expect(indexes.map(({ fields }) => fields[0].value)).toEqual(['code']);
});

test("a collection removes orphans by its many-to-one's option, not by its own", () => {
  const deletes = `{ orphanedRowAction: 'delete' }`;
  const { member } = readSource(
    T(
      'Book',
      `@OneToMany(() => Page, 'book') pages!: Page[]; @OneToMany(() => Page, 'draft', ${deletes}) drafts!: Page[];`,
    ) + T('Page', `@ManyToOne(() => Book, ${deletes}) book!: Book; @ManyToOne(() => Book) draft!: Book;`),
  );
  const labels = ['Book.pages', 'Book.drafts', 'Page.book'];
  expect(labels.map((label) => member(label).orphanRemoval)).toEqual([true, false, false]);
});
