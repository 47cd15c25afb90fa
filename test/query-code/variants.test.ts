import { test } from 'vitest';
import { expectInBody, expectInFile } from './models';

// Other ways to write what the rules' own tests show, by rule and ORM. Unmarked code must stay quiet.

const BODIES = {
  'query-in-loop': {
    typeorm: [
      `const rows = await em.find(Author); for (let i = 0; i < rows.length; i++) { const a = rows[i]; await a.«notes»; }`,
      `const rows = await em.find(Author); for (const k in rows) await rows[k].«notes»;`,
      `for (const [i, a] of (await em.find(Author)).entries()) await a.«notes»;`,
      `const out = []; for (const a of await em.find(Author)) out.push({ name: a.name, n: (await a.«notes»).length }); return out;`,
      `const rows = await em.find(Author); return Promise.all(rows.map(async (a) => ({ ...a, notes: await a.«notes» })));`,
      `const rows = await em.find(Author); if (!rows.length) return []; console.log(rows.length); logger.debug(rows.map(r => r.id)); return Promise.all(rows.filter(a => a.name).map(async (a) => (await a.«notes»).length));`,
      `const [a, b] = await Promise.all([em.find(Author), em.count(Book)]); for (const x of a) await x.«notes»;`,
      `let rows: Author[] = []; try { rows = await em.find(Author); } catch { return; } for (const x of rows) await x.«notes»;`,
      `let rows: Author[]; rows = await em.find(Author); for (const x of rows) await x.«notes»;`,
      `let x; for (x of ids) await em.«findOneBy»(Book, { id: x });`,
      `for (const x of ids) { const b = await em.«findOneBy»(Book, { id: x }); if (!b) continue; input.push(b); }`,
      `for (const x of ids) { if (input.stop) break; await em.«findOneBy»(Book, { id: x }); }`,
      `for (const x of ids) { const b = await em.«findOneBy»(Book, { id: x }); if (input.size >= 100) break; }`,
      `for (const x of ids) { try { return await em.findOneByOrFail(Book, { id: x }); } catch { continue; } }`,
      `for (const x of ids) { try { await em.findOneByOrFail(Book, { id: x }); break; } catch {} }`,
      `let found; for (const x of ids) { found = await em.findOneBy(Book, { id: x }); if (found) break; }`,
      `let found; for (const x of ids) { found ??= await em.findOneBy(Book, { id: x }); }`,
      `let found; for (const x of ids) { if (!found) found = await em.findOneBy(Book, { id: x }); }`,
      `let found; for (let i = 0; i < ids.length && !found; i++) found = await em.findOneBy(Book, { id: ids[i] });`,
      `for (let i = 0; i < 5; i++) { const name = 'a' + i; if (!(await em.existsBy(Author, { name }))) return name; }`,
      `const pages = Array.from({ length: 5 }, (_, i) => i); await Promise.all(pages.map((p) => em.find(Book, { skip: p * 10, take: 10 })));`,
      `const repo = em.getRepository(Book); for await (const x of input) await repo.«findOne»({ where: { id: x } });`,
      `new Set(ids).forEach((x) => em.«findOneBy»(Book, { id: x })); await Promise.allSettled(ids.flatMap((x) => [em.«findOneBy»(Book, { id: x })]));`,
    ],
    'mikro-orm': [
      `for (const a of await em.find(Author, {})) { await a.books.«init»(); for (const b of a.books) await b.reviews.«loadItems»(); }`,
      `const a = await em.findOneOrFail(Author, id); for (const b of await a.books.loadItems()) await b.reviews.«loadCount»();`,
      `const a = await em.findOneOrFail(Author, id, { populate: ['books'] }); await Promise.all(a.books.getItems().map((b) => b.reviews.«load»()));`,
      `const rs = await em.find(Review, {}, { populate: ['book'] }); for (const r of rs) await r.book.load();`,
      `const rs = await em.createQueryBuilder(Author, 'a').select('*').leftJoinAndSelect('a.books', 'b').getResultList(); for (const r of rs) await r.books.load();`,
    ],
  },
  'collection-not-loaded': {
    typeorm: [
      `const a = await em.findOneBy(Author, { id }); if (!a) throw new Error(); return { n: a.«books».length };`,
      `const a = await em.findOneBy(Author, { id }); return a && a.books && a.books.length;`,
      `const a = await em.findOneBy(Author, { id }); return a.books === undefined ? 0 : a.books.length;`,
      `const a = await em.findOneBy(Author, { id }); if ('books' in a) return a.books.length;`,
      `const a = await em.findOneBy(Author, { id }); const f = () => { a.books = []; }; f(); a.books.length;`,
      `const a = await em.findOneBy(Author, { id }); await input(async () => { a.books = []; }); a.books.length;`,
      `const as = await em.find(Author); await Promise.all(as.map(async (a) => { a.books = await input(a.id); })); as[0].books.length;`,
      `const as = await em.find(Author); const m = new Map(as.map((a) => [a.id, a])); m.get(1).books = []; as[0].books.length;`,
      `const as = await em.find(Author); const by = {}; for (const a of as) by[a.id] = a; by[1].books = []; as[0].books.length;`,
      `const a = await em.findOneBy(Author, { id }); this.a = a; await this.fill(); a.books.length;`,
      `const a = await em.findOneBy(Author, { id }); (a as any).books = []; a['books'].length;`,
      `const a = await em.findOneBy(Author, { id }); for (const k of input) a[k] = []; a.books.length;`,
      `const a = await em.findOneBy(Author, { id }); [a.books] = await input(); a.books.length;`,
      `const a = await em.findOneBy(Author, { id }); expect(() => a.books.length).toThrow();`,
      `const a = await em.findOneBy(Author, { id }); if (input.isEmpty(a.books)) return; a.books.length;`,
      `let qb = em.createQueryBuilder(Book, 'b'); if (id) qb = qb.leftJoinAndSelect('b.author', 'a'); (await qb.getOne()).author.name;`,
      `const qb = em.createQueryBuilder(Book, 'b'); for (const r of input) qb.leftJoinAndSelect('b.' + r, r); (await qb.getOne()).author.name;`,
      `const qb = em.createQueryBuilder(Book, 'b'); const join = () => qb.leftJoinAndSelect('b.author', 'a'); input(join); (await qb.getOne()).author.name;`,
      `const a = await em.findOne(Author, { relations: { books: input } }); a.books[0].reviews.length;`,
      `const a = await em.findOne(Author, ...input); a.books.length;`,
      `const a = await em.findOneBy(Author, { id }); const b = await em.save(a); return b.«books».length;`,
    ],
  },
  'index-by-not-unique': {
    typeorm: [
      `const bs = await em.find(Book, { where: { title: 'x' } }); new Map(bs.map((b) => [b.«isbn», b]));`,
      `const bs = await em.find(Book); const m = new Map<string, Book>(bs.map((b) => { return [b.«title», b] as [string, Book]; }));`,
    ],
    'mikro-orm': [
      `const a = await em.findOneOrFail(Author, id, { populate: ['books'] }); new Map(a.books.map((b) => [b.«title», b])); new Map(a.books.getItems().map((b) => [b.isbn, b]));`,
      `const bs = await em.find(Book, { author: id }); Object.fromEntries(bs.map((b) => [b.isbn, b]));`,
    ],
  },
  'check-then-insert': {
    'mikro-orm': [
      `let a = await em.«findOne»(Author, { name: input }); if (!a) { a = new Author(); a.name = input; em.persist(a); } await em.flush();`,
    ],
    typeorm: [
      `const r = em.getRepository(Author); const e = await r.«findOne»({ where: { name: input } }); return e ? e : r.save(r.create({ name: input }));`,
      `if (await Author.«findOneBy»({ name: input })) return; await Author.create({ name: input }).save();`,
    ],
  },
  'inverse-side-write': {
    typeorm: [
      `const a = new Author(); const b = new Book(); b.author = a; a.«books» = [b]; await em.save(a);`,
      `const a = await em.findOne(Author, { relations: { books: true } }); a.«books» = input.map((t) => em.create(Book, { title: t })); await em.save(a);`,
    ],
  },
  'flush-in-loop': {
    typeorm: [`for (const x of input) { const b = new Book(); b.title = x; await em.«save»(b); }`],
    sequelize: [`for (const x of input) { const b = Book.build({ title: x }); await b.«save»(); }`],
    'mikro-orm': [
      `for (const [i, x] of input.entries()) { em.persist(x); if (i % 50 === 0) { await em.flush(); em.clear(); } }`,
    ],
  },
  'unknown-field': {
    typeorm: [
      `em.getRepository(Book).createQueryBuilder('b').innerJoinAndSelect('b.author', 'a').leftJoin('a.«boks»', 'x').orderBy({ 'b.«titel»': 'ASC' });`,
      `em.createQueryBuilder().select('b').from(Book, 'b').where('b.«titel» = 1');`,
    ],
    'mikro-orm': [`em.qb(Book, 'b').where({ 'b.«titel»': 'x' });`],
    sequelize: [
      `Book.findAll({ include: [{ model: Author, as: 'author', attributes: ['name'] }], attributes: { exclude: ['title'] }, order: [['author', 'name'], 'title'] });`,
    ],
  },
};

const FILES = {
  'query-in-loop': {
    typeorm: [
      `class A { constructor(private r: Repository<Book>) {} one = (id) => this.r.«findOneBy»({ id }); all(ids) { return Promise.all(ids.map(this.one)); } }`,
      `class A { constructor(private r: Repository<Book>) {} static one(id) { return Author.«findOneBy»({ id }); } static all(ids) { return Promise.all(ids.map((i) => A.one(i))); } }`,
      `class B { constructor(protected r: Repository<Book>) {} one(id) { return this.r.«findOneBy»({ id }); } } class A extends B { all(ids) { return Promise.all(ids.map((i) => this.one(i))); } }`,
      `export async function all(em: EntityManager, ids) { for (const id of ids) await one(em, id); } async function one(m, id) { return m.getRepository(Book).«findOneBy»({ id }); }`,
      `const svc = { one(em: EntityManager, id) { return em.«findOneBy»(Book, { id }); }, async all(em: EntityManager, ids) { for (const id of ids) await this.one(em, id); } };`,
      `class A { async walk(n: Note) { const rs = await n.«replies»; return Promise.all(rs.map((r) => this.walk(r))); } }`,
    ],
    sequelize: [
      `async function f(authors: Author[]) { for (const a of authors) await a.«$get»('books'); }`,
      `async function f(a: Author) { for (const b of a.books) await b.«$count»('reviews'); }`,
    ],
  },
  'collection-not-loaded': {
    typeorm: [
      `function get(em: EntityManager, relations = {}) { return em.findOneOrFail(Author, { relations }); } async function f(em: EntityManager) { (await get(em, { books: true })).books.length; }`,
      `class A { o = { relations: {} }; async f(em: EntityManager) { (await em.findOne(Author, this.o)).books.length; } }`,
      `class A { get(em: EntityManager) { return em.findOneOrFail(Author, {}); } async f(em: EntityManager) { (await this.get(em)).«books».length; } }`,
    ],
  },
};

const rowsOf = (byRule) =>
  Object.entries(byRule).flatMap(([rule, byOrm]) =>
    Object.entries(byOrm).flatMap(([orm, all]) => all.map((code) => [rule, orm, code])),
  );

test.each(rowsOf(BODIES))('%s, %s: %s', (rule, orm, body) => expectInBody(rule, orm, body));
test.each(rowsOf(FILES))('%s, %s: %s', (rule, orm, code) => expectInFile(rule, orm, code));
