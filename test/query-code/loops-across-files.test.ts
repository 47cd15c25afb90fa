import { describe, expect, test } from 'vitest';
import { applyPolicy } from '../../server/src/policy/policy';
import { project } from '../support/project';
import { casesOf, expectInBody, expectInProject, projectOf } from './models';

const RULE = 'query-in-loop';

const SHELF = `export class Shelf {
  private readonly known = new Map<number, Book>();
  private first?: Book;
  constructor(private readonly books: Repository<Book>, private readonly cache: Cache) {}
  byId(id: number) { return this.books.findOneBy({ id }); }
  byIds(ids: number[]) { return this.books.findBy({ id: In(ids) }); }
  byNamed({ ids }) { return this.books.findBy({ id: In(ids) }); }
  async titleOf(id: number) { return (await this.byId(id)).title; }
  async isAllowed(id: number) { return (await this.books.count()) > id; }
  async remembered(id: number) { if (!this.known.has(id)) this.known.set(id, await this.byId(id)); return this.known.get(id); }
  async cached(id: number) { const hit = await this.cache.get(id); if (hit) return hit; return this.byId(id); }
  async once(id: number) { if (!this.first) this.first = await this.byId(id); return this.first; }
  async throughCache(id: number) { return this.remember(id, () => this.byId(id)); }
  async remember(id: number, make) { if (this.known.has(id)) return this.known.get(id); return make(); }
  async reviewsOf(book: Book) { if (book.reviews) return book.reviews; return this.books.manager.findBy(Review, { book }); }
  async maybe(id: number, options: { deep?: boolean } = {}) { if (options.deep) return this.byId(id); }
  async passOn(id: number, deep = false) { return this.maybe(id, { deep }); }
  async onFailure(id: number) { try { log(id); } catch { await this.byId(id); } }
  async each(ids: number[], visit) { for (const id of ids) await visit(id); }
  async index() { if (this.known.size>0) return; for (const book of await this.books.find()) this.known.set(book.id, book); }
  async start() { if (this.isReady) return; this.all=await this.books.find(); this.isReady=true; }
  async indexed(id: number) { await this.index(); await this.start(); return this.known.get(id); }
  @Cacheable() kept(id: number) { return this.byId(id); }
  page(skip: number) { return this.books.find({ skip, take: 100 }); }
  label(id: number) { return 'book ' + id; }
}`;

const inDesk = (body) => ({
  shelf: SHELF,
  desk: `import { Shelf } from './shelf';
    export class Desk { readonly kinds = [1, 2]; readonly queue = [1]; add(id) { this.queue.push(id); } constructor(private shelf: Shelf) {} async run(ids: number[], input: any) { ${body} } }`,
});

test.each(
  Object.entries({
    'a service': `for (const id of ids) await this.shelf.«byId»(id);`,
    'two calls deep': `await Promise.all(ids.map((id) => this.shelf.«titleOf»(id)));`,
    'a bound method': `await Promise.all(ids.map(this.shelf.«byId».bind(this.shelf)));`,
    'a read that ignores the item': `for (const id of ids) if (!(await this.shelf.«isAllowed»(id))) return false;`,
    'a list that belongs to the item': `for (const row of input) await this.shelf.«byIds»(row.ids);`,
    'a flag that is passed down': `for (const id of ids) await this.shelf.«passOn»(id, true);`,
    "a loop of the project's own": `await this.shelf.each(ids, (id) => this.shelf.«byId»(id));`,
    'a loop that tests a running total': `let total = 0; for (const id of ids) { const book = await this.shelf.«byId»(id); if (total > 9) throw new Error(); else total += book.id; }`,
    'a loop that gives up with an error': `for (const id of ids) { const book = await this.shelf.«byId»(id); if (book.isbn) return new TakenError(); }`,
    'a record that is called a page': `for (const page of input) await this.shelf.«byId»(page.bookId);`,
    'a field that is added to': `for (const id of this.queue) await this.shelf.«byId»(id);`,
    'not: a fixed field': `for (const id of this.kinds) await this.shelf.byId(id);`,
    'not: a fixed set': `for (const id of new Set([1, 2])) await this.shelf.byId(id);`,
    'not: an index that is built once': `for (const id of ids) await this.shelf.indexed(id);`,
    'not: a decorator that keeps results': `for (const id of ids) await this.shelf.kept(id);`,
    'not: pages': `for (const from of ids) await this.shelf.page(from);`,
    'not: chunks': `for (const part of input) await this.shelf.byIds(part);`,
    'not: chunks by name': `for (const part of input) await this.shelf.byNamed({ ids: part });`,
    'not: a map': `for (const id of ids) await this.shelf.remembered(id);`,
    'not: a cache that is awaited': `for (const id of ids) await this.shelf.cached(id);`,
    'not: a field that is filled once': `for (const id of ids) await this.shelf.once(id);`,
    'not: a callback that runs on a miss': `for (const id of ids) await this.shelf.throughCache(id);`,
    'not: load-if-missing': `for (const book of input) await this.shelf.reviewsOf(book);`,
    'not: a flag that is left out': `for (const id of ids) { await this.shelf.maybe(id); await this.shelf.passOn(id); }`,
    'not: after a failure': `for (const id of ids) await this.shelf.onFailure(id);`,
    'not: no query': `for (const id of ids) await this.shelf.label(id);`,
    'not: a fixed list': `for (const id of [1, 2]) await this.shelf.byId(id);`,
    'not: a first match': `for (const id of ids) { const book = await this.shelf.byId(id); if (book) return book; }`,
    'not: a call that ignores the item': `for (const id of ids) await this.shelf.byId(1);`,
  }),
)('%s', (_, body) => expectInProject(RULE, 'typeorm', inDesk(body)));

test.each(
  casesOf({
    typeorm: {
      'a generic base class': {
        crud: `export class Crud<T> { constructor(protected rows: Repository<T>) {} one(id) { return this.rows.findOneBy({ id }); } }`,
        books: `import { Crud } from './crud'; export class Books extends Crud<Book> {}`,
        app: `import { Books } from './books'; export const all = (books: Books, ids) => Promise.all(ids.map((id) => books.«one»(id)));`,
      },
      'the one implementation of an interface': {
        port: `export interface Store { one(id: number): Promise<unknown>; }`,
        sql: `import type { Store } from './port'; export class Sql implements Store { em: EntityManager; one(id) { return this.em.findOneBy(Book, { id }); } }`,
        'fake.test': `import type { Store } from './port'; export class Fake implements Store { async one() {} }`,
        app: `import type { Store } from './port'; export async function all(store: Store, ids) { for (const id of ids) await store.«one»(id); }`,
      },
      'not: one of two implementations': {
        port: `export interface Store { one(id: number): Promise<unknown>; }`,
        sql: `import type { Store } from './port'; export class Sql implements Store { em: EntityManager; one(id) { return this.em.findOneBy(Book, { id }); } }`,
        memory: `import type { Store } from './port'; export class Memory implements Store { async one() {} }`,
        app: `import type { Store } from './port'; export async function all(store: Store, ids) { for (const id of ids) await store.one(id); }`,
      },
      "a library's map": {
        one: `export const one = (id) => Author.findBy({ id });`,
        app: `import Bluebird from 'bluebird'; import { one } from './one'; export const all = (ids) => Promise.all(Bluebird.map(ids, (id) => «one»(id)));`,
      },
      'a literal SELECT': {
        sql: `export const count = (source: DataSource, id) => source.query('SELECT count(*) FROM book WHERE id = $1', [id]);
          export const touch = (source: DataSource, id) => source.query('UPDATE book SET n = (SELECT 1 FROM book) WHERE id = $1', [id]);`,
        app: `import { count, touch } from './sql'; export async function all(source, ids) { for (const id of ids) await «count»(source, id); for (const id of ids) await touch(source, id); }`,
      },
      'a query builder that another function starts': {
        start: `export const books = (em: EntityManager) => em.createQueryBuilder(Book, 'b');`,
        app: `import { books } from './start'; export async function all(em, ids) { for (const id of ids) await books(em).where({ id }).«getOne»(); }`,
      },
      'rows that a loop in another file loads from': {
        show: `export async function show(authors: Author[]) { for (const author of authors) await author.notes; }`,
        app: `import { show } from './show'; export async function all(em: EntityManager) { await «show»(await em.find(Author)); await show(await em.find(Author, { relations: { notes: true } })); }`,
      },
      'a recursion through two files': {
        down: `import { visit } from './visit'; export async function down(em: EntityManager, id) { return (await em.findBy(Note, { parent: { id } })).length + (await visit(em, [id])); }`,
        visit: `import { down } from './down'; export async function visit(em, ids) { for (const id of ids) await «down»(em, id); return 0; }`,
      },
      'not: a loop over repositories': {
        app: `const count = (rows: Repository<any>) => rows.count(); export async function all(list) { for (const rows of list) await count(rows); }`,
      },
      'not: the keys of an entity': {
        app: `export const alike = (em: EntityManager, book: Book) => Promise.all(Object.keys(book).map((key) => em.findBy(Book, { [key]: 1 })));`,
      },
    },
    'mikro-orm': {
      'a load of what is certainly missing': {
        app: `export async function all(em: EntityManager) { for (const author of await em.find(Author, {})) if (!author.books.isInitialized()) await author.books.«init»(); }`,
      },
      'the repository that an entity names': {
        shop: `import { Entity, PrimaryKey } from '@mikro-orm/core'; import { Shops } from './shops';
          @Entity({ repository: () => Shops }) export class Shop { @PrimaryKey() id!: number; }`,
        shops: `import type { Shop } from './shop'; export class Shops extends EntityRepository<Shop> { one(id) { return this.findOne({ id }); } }`,
        app: `import { Shop } from './shop'; export async function all(em: EntityManager, ids) { for (const id of ids) await em.getRepository(Shop).«one»(id); }`,
      },
      'a callee that populates': {
        fill: `export async function fill(em: EntityManager, author: Author) { await em.populate(author, ['books']); }`,
        app: `import { fill } from './fill';
          export async function bare(em: EntityManager) { for (const author of await em.find(Author, {})) await «fill»(em, author); }
          export async function full(em: EntityManager) { for (const author of await em.find(Author, {}, { populate: ['books'] })) await fill(em, author); }`,
      },
      'not: rows that a callee has fetched ahead': {
        books: `export async function preload(em: EntityManager, ids) { await em.find(Book, { id: { $in: ids } }); }
          export const one = (em: EntityManager, id: number) => em.findOne(Book, id);`,
        app: `import { one, preload } from './books'; export async function all(em, ids) { await preload(em, ids); for (const id of ids) await one(em, id); }`,
      },
      'an entity that is a parameter': {
        app: `export async function all<T>(em: EntityManager, kind: EntityName<T>, ids) { for (const id of ids) await em.«findOne»(kind, { id }); }`,
      },
      'keys that the populated rows lack': {
        app: `export async function all(em: EntityManager, ids) { const book = await em.findOne(Book, 1, { populate: ['topics'] }); for (const id of ids) await em.«findOne»(Topic, { id }); }`,
      },
      'not: keys that were fetched ahead': {
        one: `export const one = (em: EntityManager, id) => em.findOne(Book, { id });`,
        app: `import { one } from './one'; export async function all(em: EntityManager, ids) { await em.find(Book, { id: { $in: ids } }); for (const id of ids) await one(em, id); }`,
      },
    },
    sequelize: {
      "an entity's method": {
        shop: `import { Model, Table } from 'sequelize-typescript'; @Table export class Shop extends Model { stock() { return Book.count({ where: { id: this.id } }); } }`,
        app: `import { Shop } from './shop'; export async function all() { for (const shop of await Shop.findAll()) await shop.«stock»(); }`,
      },
    },
  }),
)('%s: %s', (orm, _, files) => expectInProject(RULE, orm, files));

test('a finding relates the loop and the trace, and has a subject that outlasts the callee', () => {
  const body = `for (const id of ids) await this.shelf.«titleOf»(id);`;
  const [{ message, subject, related, severity }] = expectInProject(RULE, 'typeorm', inDesk(body));
  expect(message).toBe(
    'Shelf.titleOf() is called once per item of ids, and each time findOneBy() on Book runs, so the number of queries grows with the data. Fetch the rows for all items in one query before the loop, with In(…).',
  );
  expect([severity, subject]).toEqual(['warning', 'Desk.run: Shelf.titleOf']);
  expect(related.map(({ file, line, message }) => `${file.split('/').at(-1)}:${line} ${message}`)).toEqual([
    'desk.ts:4 The loop is here',
    'shelf.ts:10 Shelf.byId is called here',
    'shelf.ts:7 The query runs here',
  ]);
});

describe('a disable comment', () => {
  const OFF = '\n// ormlens-disable-next-line query-in-loop\n';
  const rulesOf = (files, reported = () => true) => {
    const { workspace } = project(projectOf('typeorm', files));
    const { findings } = workspace.check(reported);
    return applyPolicy(workspace, findings, workspace.filesWithDisables().filter(reported))
      .map(({ rule }) => rule)
      .filter((rule) => rule === RULE || rule === 'unused-disable');
  };
  const one = (comment) =>
    `export const one = (em: EntityManager, id) => ${comment} em.findOneBy(Book, { id });`;
  const all = (name, comment) =>
    `export async function ${name}(em, ids) { for (const id of ids) ${comment} await one(em, id); }`;
  const apart = (atQuery, atCall) => ({
    one: one(atQuery),
    app: `import { one } from './one'; ${all('all', atCall)}`,
  });

  test.each([
    ['', '', [RULE]],
    [OFF, '', []],
    ['', OFF, []],
    [OFF, OFF, []],
  ])('%j at the query and %j at the call leave %j', (atQuery, atCall, rules) => {
    expect(rulesOf(apart(atQuery, atCall))).toEqual(rules);
    expect(rulesOf({ app: `${one(atQuery)}\n${all('all', atCall)}` })).toEqual(rules);
  });

  test("at a wrapper's query silences an unloaded relation", () => {
    const unloaded = (comment) => {
      const app = `import { one } from './one'; export const count = async (em) => (await one(em, 1)).reviews.length;`;
      const { workspace } = project(projectOf('typeorm', { one: one(comment), app }));
      return applyPolicy(workspace, workspace.check().findings).filter(
        ({ rule }) => rule === 'collection-not-loaded',
      );
    };
    expect(unloaded('')).toHaveLength(1);
    expect(unloaded('\n// ormlens-disable-next-line collection-not-loaded\n')).toEqual([]);
  });

  test('at one loop leaves the finding of another', () =>
    expect(rulesOf({ app: `${one('')}\n${all('first', OFF)}\n${all('second', '')}` })).toEqual([RULE]));

  test("at the query is in use, though only the query's file is checked", () => {
    const isQuery = (file) => file.endsWith('one.ts');
    expect(rulesOf(apart(OFF, ''), isQuery)).toEqual([]);
    expect(rulesOf({ one: one(OFF) }, isQuery)).toEqual(['unused-disable']);
  });
});

describe('rank', () => {
  const READ = 'const book = await em.«findOneBy»(Book, { id: each });';
  test.each([
    ['warning', 'with In(…).', `${READ} input.push(book);`],
    ['warning', 'with In(…).', `${READ} if (each === id) await em.delete(Topic, each);`],
    [
      'warning',
      'with In(…).',
      `${READ} const show = async (row) => ({ title: row.title }); input.push(await show(book));`,
    ],
    ['warning', 'with In(…).', `await input.retry(() => em.«findOneBy»(Book, { id: each }));`],
    ['warning', 'with In(…).', `await em.transaction((inner) => inner.«findOneBy»(Book, { id: each }));`],
    ['info', 'also waits for send()', `${READ} const send = (row) => input.post(row); await send(book);`],
    ['info', 'both reads and writes these rows', `${READ} if (!book) await em.insert(Book, { id: each });`],
    ['info', 'also makes a write', `${READ} await em.update(Author, book.id, { name: '' });`],
    [
      'info',
      'also makes a write',
      `${READ} await em.createQueryBuilder().relation(Book, 'topics').of(book).add(1);`,
    ],
    ['info', 'also waits for fetch()', `${READ} await fetch(book.title);`],
    [
      'info',
      'locks its rows',
      `await em.«findOne»(Book, { where: { id: each }, lock: { mode: 'pessimistic_write' } });`,
    ],
    ['info', 'from its cache', `await em.«findOne»(Book, { where: { id: each }, cache: true });`],
    ['info', 'a page of rows', `await em.«find»(Book, { where: { author: { id: each } }, take: 3 });`],
  ])('%s, %s: %s', (severity, words, body) =>
    expect(expectInBody(RULE, 'typeorm', `for (const each of ids) { ${body} }`)).toMatchObject([
      { severity, message: expect.stringContaining(words) },
    ]),
  );

  test("is the same whichever other files call a callee's callees", () => {
    const files = {
      a: `import { page } from './reads'; export async function other(em, ids) { for (const id of ids) await «page»(em, id); }`,
      reads: `export const one = (em: EntityManager, id) => em.findOneBy(Book, { id });
        export const page = (em: EntityManager, id) => em.find(Review, { where: { id }, take: 3 });
        export async function both(em, id) { return [await one(em, id), await page(em, id)]; }`,
      z: `import { both } from './reads'; export async function all(em, ids) { for (const id of ids) await «both»(em, id); }`,
    };
    expect(expectInProject(RULE, 'typeorm', files).map(({ severity }) => severity)).toEqual([
      'info',
      'warning',
    ]);
  });

  const LOOP = 'for (const id of ids) await em.«findOneBy»(Book, { id });';
  test.each([
    ['info', { 'scripts/fix': `export async function fix(em: EntityManager, ids) { ${LOOP} }` }],
    ['info', { fix: `@Command({}) export class Fix { async run(em: EntityManager, ids) { ${LOOP} } }` }],
    ['info', { fix: `declare const em: EntityManager, ids; ${LOOP}` }],
    ['info', { 'setup-app': `export async function fix(em: EntityManager, ids) { ${LOOP} }` }],
    [
      'info',
      {
        app: `export class App { em: EntityManager; async onModuleInit() { const { em, ids } = this; ${LOOP} } }`,
      },
    ],
    [
      'info',
      {
        app: `import { listAll } from 'registry'; export async function all(em: EntityManager) { const ids = listAll(); ${LOOP} }`,
      },
    ],
    [
      'warning',
      {
        app: `import { listAll } from 'remote'; export async function all(em: EntityManager) { const ids = await listAll(); ${LOOP} }`,
      },
    ],
    ['warning', { 'commands/fix': `export async function fix(em: EntityManager, ids) { ${LOOP} }` }],
  ])('%s for the loop in %j', (severity, files) =>
    expect(expectInProject(RULE, 'typeorm', files)).toMatchObject([{ severity }]),
  );

  test.each([
    ['warning', `if (isNew()) return em.findBy(Book, { id }); else return em.countBy(Book, { id });`],
    ['info', `if (isNew()) return em.findBy(Book, { id });`],
    ['info', `const book = await em.findOneBy(Book, { id }); if (book) await mailer.send(book);`],
  ])('%s for a call of: %s', (severity, body) => {
    const files = {
      one: `export async function one(em: EntityManager, id) { ${body} }`,
      app: `import { one } from './one'; export async function all(em, ids) { for (const id of ids) await «one»(em, id); }`,
    };
    expect(expectInProject(RULE, 'typeorm', files)).toMatchObject([{ severity }]);
  });

  test.each([
    ['warning', `await em.«save»(Book, { title });`],
    ['info', `if (!(await em.existsBy(Book, { title }))) await em.«save»(Book, { title });`],
    ['info', `await em.«save»(Book, { title }); await fetch(title);`],
  ])('flush-in-loop is %s for: %s', (severity, body) =>
    expect(expectInBody('flush-in-loop', 'typeorm', `for (const title of input) { ${body} }`)).toMatchObject([
      { severity },
    ]),
  );

  test('a save in a transaction that is started for its item is meant', () =>
    expectInBody(
      'flush-in-loop',
      'typeorm',
      `const runner = em.connection.createQueryRunner();
      for (const title of input) { await runner.startTransaction(); await runner.manager.save(Book, { title }); }`,
    ));
});
