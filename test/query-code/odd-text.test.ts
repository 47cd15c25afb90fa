import { describe, test } from 'vitest';
import { expectFindings } from '../support/findings';
import { withImports } from '../support/imports';
import { expectInBody, expectInFile } from './models';

// What is found in query code does not depend on its line ends, its indentation or its alphabet.

describe.each(Object.entries({ LF: '\n', CRLF: '\r\n' }))('with %s', (_, lineEnd) => {
  test('SQL over several lines is read', () => {
    const body = "em.createQueryBuilder(Book, 'b').where(`b.id = 1\n\tAND '📚' <> b.«titel»`);";
    expectInBody('unknown-field', 'typeorm', body.replaceAll('\n', lineEnd));
  });

  test.each(['\t', ' '.repeat(48)])('white space has no say in what is followed: %j', (indent) => {
    const code = `function first(em: EntityManager) {${'\nlog();'.repeat(60)}\nreturn em.findOneByOrFail(Author, {}); }
      async function run(em: EntityManager) { (await first(em)).«books».length; }`;
    expectInFile('collection-not-loaded', 'typeorm', code.replaceAll('\n', lineEnd + indent));
  });

  test("a map's values are taken, however far they are indented", () => {
    const body = `new Map((await em.find(Book)).map((book) => [book.title, book]))${lineEnd}${' '.repeat(48)}.values();`;
    expectInBody('index-by-not-unique', 'typeorm', body);
  });
});

describe('names beyond ASCII', () => {
  test.each(
    Object.entries({
      'a search': `let fündig; for (const x of ids) { if (!fündig) fündig = await em.findOneBy(Book, { id: x }); }`,
      'a cached value': `for (const x of ids) { let größe = input.get(x); if (!größe) größe = await em.countBy(Book, { id: x }); }`,
      'a cache': `for (const x of ids) if (!缓存.has(x)) 缓存.set(x, await em.findOneBy(Book, { id: x }));`,
      'an object as a cache': `for (const x of ids) if (!缓存[x]) 缓存[x] = await em.findOneBy(Book, { id: x });`,
    }),
  )('%s', (_, body) => expectInBody('query-in-loop', 'typeorm', body));

  test('a helper', () => {
    const code = `function 查找(em: EntityManager, id) { return em.«findOneBy»(Book, { id }); }
      async function alle(em: EntityManager, ids) { for (const id of ids) await 查找(em, id); }`;
    expectInFile('query-in-loop', 'typeorm', code);
  });

  const ÜBUNG = `@Entity('übung') class Übung { @PrimaryColumn() id!: number; @Column() größe!: number; }`;
  const withEntity = (body) =>
    `import type { EntityManager } from 'typeorm';\n${withImports('typeorm', ÜBUNG)}\nasync function run(em: EntityManager) { ${body} }`;

  test('a column in SQL', () => {
    const body = `em.createQueryBuilder(Übung, 'ü').where('ü.größe*2 > ü.«gröse»');`;
    expectFindings('unknown-field', withEntity(body));
  });

  test('a table in a migration', () => {
    const body = `if (!(await em.«findOneBy»(Übung, { größe: 1 }))) await em.insert(Übung, { größe: 1 });`;
    expectFindings('check-then-insert', withEntity(body));
    expectFindings('check-then-insert', {
      'src/app.ts': withEntity(body.replace(/[«»]/g, '')),
      'migrations/1.sql': 'CREATE UNIQUE INDEX one ON "übung" ("größe");',
    });
  });

  test('an accessor', () => {
    const models = `@Table class Kurs extends Model { @HasMany(() => Kurs, 'kursId') declare übungen: Kurs[]; }`;
    const body = `async function run() { for (const kurs of await Kurs.findAll()) await kurs.«getÜbungen»(); }`;
    expectFindings('query-in-loop', `${withImports('sequelize', models)}\n${body}`, { orm: 'sequelize' });
  });
});
