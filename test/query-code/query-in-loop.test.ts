import { expect, test } from 'vitest';
import { expectFindings } from '../support/findings';
import { casesOf, expectInBody, expectInFile, filesOf, inFunction } from './models';

const RULE = 'query-in-loop';

test.each(
  casesOf({
    typeorm: {
      'for…of': `for (const each of ids) await em.«findOneBy»(Book, { id: each });`,
      'for…in': `for (const key in input) await em.«countBy»(Book, { title: key });`,
      'a counting loop': `for (let i = 0; i < ids.length; i++) await em.«findOneBy»(Book, { id: ids[i] });`,
      'Promise.all over a map': `await Promise.all(ids.map((each) => em.«findOneBy»(Book, { id: each })));`,
      forEach: `ids.forEach(async (each) => { await em.«findOneBy»(Book, { id: each }); });`,
      reduce: `await ids.reduce(async (sum, each) => (await sum) + (await em.«countBy»(Book, { id: each })), 0);`,
      'a destructured item': `for (const { id } of await em.find(Author)) await em.«findBy»(Book, { author: { id } });`,
      'a value worked out from the item': `for (const row of input) { const title = row.title.trim(); await em.«findBy»(Book, { title }); }`,
      'a condition filled in step by step': `for (const each of ids) { const where: any = {}; where.id = each; await em.«find»(Book, { where }); }`,
      'a query builder': `for (const each of ids) { const qb = em.createQueryBuilder(Book, 'b'); qb.where('b.id = :each', { each }); await qb.«getMany»(); }`,
      'a list that belongs to the item': `for (const row of input) await em.«findBy»(Book, { id: In(row.bookIds) });`,
      'a list that is taken from the item': `for (const { bookIds } of input) await em.«findBy»(Book, { id: In(bookIds) });`,
      'entities that are called batches': `for (const batch of await em.find(Author)) await em.«findBy»(Book, { title: batch.name });`,
      'a check that gives up on a missing row': `for (const each of ids) { if (!(await em.«existsBy»(Book, { id: each }))) throw new Error(); }`,
      'an outer loop around a fixed list': `for (const each of ids) for (const title of ['a', 'b']) await em.«findBy»(Book, { id: each, title });`,
      'a transaction per item': `for (const each of ids) await em.transaction((inner) => inner.«findOneBy»(Book, { id: each }));`,
      'an awaited wrapper': `for (const each of ids) await input.retry(() => em.«findOneBy»(Book, { id: each }));`,
      'a lazy relation': `for (const author of await em.find(Author)) await author.«notes»;`,
      'a lazy relation, only at its first read': `for (const author of await em.find(Author)) { await author.«notes»; await author.notes; }`,
      'a lazy relation under Promise.all': `const authors = await em.find(Author); await Promise.all(authors.map((author) => author.«notes»));`,
      'a lazy relation after the item is logged': `for (const author of await em.find(Author)) { input.log(author); await author.«notes»; }`,

      "a callback's index": `await Promise.all(ids.map((_, i) => em.«findBy»(Book, { id: ids[i] })));`,
      'a counter given to at()': `for (let i = 0; i < ids.length; i++) await em.«findBy»(Book, { id: ids.at(i) });`,
      'items that a set lets through': `const seen = new Set(); for (const each of ids) { if (seen.has(each)) continue; seen.add(each); await em.«findBy»(Book, { id: each }); }`,
      'records that are called pages': `for (const page of input) await em.«findBy»(Book, { id: page.id });`,
      'a relation builder': `for (const each of ids) await em.createQueryBuilder().relation(Author, 'books').of(each).«loadMany»();`,
      'a cloned builder': `const qb = em.createQueryBuilder(Book, 'b'); for (const id of ids) await qb.clone().where({ id }).«getOne»();`,
      'a condition in a callback': `for (const id of ids) await em.createQueryBuilder(Book, 'b').where((qb) => { qb.where({ id }); }).«getOne»();`,
      preload: `for (const row of input) await em.«preload»(Book, row);`,
      'a destructured lazy relation': `await Promise.all((await em.find(Author)).map(({ «notes» }) => notes));`,
      'not: an item that is spread into a list': `for (const group of input) await em.findBy(Book, { id: In([...group]) });`,
      'not: chunks': `for (const part of input.chunk(ids, 100)) await em.findBy(Book, { id: In(part) });`,
      'not: an item that is a list': `for (const group of input) await em.findBy(Book, { id: In(group) });`,
      'not: a list as a parameter of SQL': `for (const group of input) await em.createQueryBuilder(Book, 'b').where('b.id IN (:...group)', { group }).getMany();`,
      'not: slices': `for (let i = 0; i < ids.length; i += 100) await em.findBy(Book, { id: In(ids.slice(i, i + 100)) });`,
      'not: chunks within an outer loop': `for (const row of input) for (const group of row.groups) await em.findBy(Book, { id: In(group), title: row.title });`,
      'not: pages': `for (let page = 0; page < 10; page++) await em.find(Book, { skip: page * 10, take: 10 });`,
      'not: retries': `for (let attempt = 0; attempt < 3; attempt++) await em.findOneBy(Book, { id });`,
      'not: probing for a free name': `let n = 0; while (await em.existsBy(Author, { name: 'a' + n })) n++;`,
      'not: probing over candidates': `for (const name of input) { if (!(await em.existsBy(Author, { name }))) return name; }`,
      'not: a first match': `for (const name of input) { const found = await em.findOneBy(Author, { name }); if (found) return found; }`,
      'not: a first match after continue': `for (const name of input) { const found = await em.findOneBy(Author, { name }); if (!found) continue; break; }`,
      'not: one item of many': `for (const each of ids) if (each === id) { await em.findOneBy(Book, { id: each }); break; }`,
      'not: a fixed list': `for (const name of ['a', 'b']) await em.findBy(Author, { name });`,
      'not: a query that ignores the item': `for (const each of ids) await em.count(Book);`,
      'not: a miss in a cache': `const cache = new Map(); for (const each of ids) if (!cache.has(each)) cache.set(each, await em.findOneBy(Book, { id: each }));`,
      'not: a handler that is only registered': `for (const name of input) input.on(name, () => em.findBy(Author, { name }));`,
      'not: a loaded lazy relation': `for (const author of await em.find(Author, { relations: { notes: true } })) await author.notes;`,
      'not: rows that other code has had': `const authors = await em.find(Author); await input.hydrate(authors); for (const author of authors) await author.notes;`,
      'not: an assignment to a lazy relation': `for (const author of await em.find(Author)) author.notes = Promise.resolve([]);`,
    },
    'mikro-orm': {
      loadItems: `for (const author of await em.find(Author, {})) await author.books.«loadItems»();`,
      'a reference': `for (const review of await em.findAll(Review)) await review.book.«load»();`,
      'a second level': `for (const author of await em.find(Author, {}, { populate: ['books'] })) for (const book of author.books) await book.reviews.«load»();`,
      'init, which always queries': `for (const author of await em.find(Author, {}, { populate: ['books'] })) await author.books.«init»();`,
      'populate, item by item': `for (const author of await em.find(Author, {})) await em.«populate»(author, ['books']);`,
      'wrap().init()': `for (const book of await em.find(Book, {})) await wrap(book.author).«init»();`,
      'a repository': `for (const title of input) await em.repo(Book).«findOne»({ title });`,
      refresh: `for (const book of await em.find(Book, {})) await em.«refresh»(book);`,
      'wrap().populate()': `for (const book of await em.find(Book, {})) await wrap(book).«populate»(['reviews']);`,
      "a cursor's items": `for (const book of (await em.findByCursor(Book, {}, { first: 9 })).items) await book.reviews.«load»();`,
      'a builder that reads': `for (const id of ids) { await em.qb(Book).where({ id }).«execute»(); await em.qb(Book).delete().where({ id }).execute(); }`,
      "a parameter's collection": `const read = async (author: Author) => { for (const book of author.books.getItems()) await book.reviews.«init»(); };`,
      'not: populated, and asked first': `for (const author of await em.find(Author, {}, { populate: ['books'] })) if (!author.books.isInitialized()) await author.books.init();`,
      'not: keys of populated rows': `for (const book of await em.find(Book, {}, { populate: ['author'] })) await em.findOne(Author, book.author.id);`,
      'not: populated': `for (const author of await em.find(Author, {}, { populate: ['books'] })) await author.books.loadItems();`,
      'not: populated afterwards': `const authors = await em.find(Author, {}); await em.populate(authors, ['books']); for (const author of authors) await author.books.loadItems();`,
      'not: everything populated': `for (const author of await em.find(Author, {}, { populate: ['*'] })) await author.books.loadItems();`,
      'not: a dataloader': `await Promise.all((await em.find(Author, {})).map((author) => author.books.load({ dataloader: true })));`,
      'not: keys that were fetched ahead': `await em.find(Book, { id: { $in: ids } }); for (const each of ids) await em.findOne(Book, { id: each });`,
      'not: an item that is a list': `for (const group of input) await em.find(Book, { id: { $in: group } });`,
    },
    sequelize: {
      'a static finder': `for (const each of ids) await Book.«findByPk»(each);`,
      $get: `for (const author of await Author.findAll()) await author.«$get»('books');`,
      'a generated accessor': `for (const author of await Author.findAll()) await author.«getBooks»();`,
      $count: `const { rows } = await Author.findAndCountAll(); for (const author of rows) await author.«$count»('books');`,
      'not: an item that is a list': `for (const group of input) await Book.findAll({ where: { id: { [Op.in]: group } } });`,
      'not: a fallback for what may be included': `const read = async (books: Book[]) => { for (const book of books) book.author ?? (await book.$get('author')); };`,
    },
  }),
)('%s: %s', (orm, _, body) => expectInBody(RULE, orm, body));

test.each(
  casesOf({
    typeorm: {
      'one call into a method': `class Shop { constructor(private books: Repository<Book>) {}
        one(id: number) { return this.books.«findOneBy»({ id }); }
        async all(ids: number[]) { for (const id of ids) await this.one(id); } }`,
      'a function passed by name': `declare const em: EntityManager; const one = (id: number) => em.«findOneBy»(Book, { id });
        export const all = (ids: number[]) => Promise.all(ids.map(one));`,
      'rows from a helper': `const load = (em: EntityManager) => em.find(Author);
        async function run(em: EntityManager) { for (const author of await load(em)) await author.«notes»; }`,
      'rows given to a helper': `async function show(authors: Author[]) { for (const author of authors) await author.«notes»; }
        async function run(em: EntityManager) { await show(await em.find(Author)); }`,
      'recursion down a lazy collection': `async function count(note: Note) { for (const reply of await note.«replies») await count(reply); }`,
      'recursion up a lazy reference': `async function root(note: Note) { const parent = await note.«parent»; return parent ? root(parent) : note; }`,
      'one of two named arguments': `async function two(em: EntityManager, { each, all }) { await em.«findBy»(Book, { id: each }); await em.findBy(Book, { id: all }); }
        async function run(em: EntityManager, ids, all) { for (const each of ids) await two(em, { each, all }); }`,
      'not: behind an argument that is left out': `async function one(em: EntityManager, id, deep?) { if (id && deep) await em.findBy(Book, { id }); }
        async function run(em: EntityManager, ids) { for (const id of ids) await one(em, id); }`,
      'a bound method': `class Shop { constructor(private books: Repository<Book>) {}
        one(id: number) { return this.books.«findOneBy»({ id }); } all(ids: number[]) { return ids.map(this.one.bind(this)); } }`,
      'a helper that names the repository': `class Shop { constructor(private source: DataSource) {} books() { return this.source.getRepository(Book); }
        one(id: number) { return this.books().«findOneBy»({ id }); } all(ids: number[]) { return ids.map((id) => this.one(id)); } }`,
      'recursion through a map': `async function tree(note: Note) { return Promise.all((await note.«replies»).map(tree)); }`,
      'only the branch that a default picks': `function one(id, kind = 'count') { return kind === 'count' ? Author.«countBy»({ id }) : Author.findBy({ id }); }
        const all = (ids) => ids.map((id) => one(id));`,
      'only the branch that an enum picks': `function one(id, kind: Kind) { if (kind === Kind.Count) return Author.«countBy»({ id }); return Author.findBy({ id }); }
        const all = (ids) => ids.map((id) => one(id, Kind.Count));`,
      'not: behind a flag that is passed': `function one({ id, nested = false }) { if (!nested) return Author.findBy({ id }); }
        const all = (ids) => ids.map((id) => one({ id, nested: true }));`,
      'two calls deep': `declare const em: EntityManager; const one = (id: number) => em.«findOneBy»(Book, { id });
        const two = (id: number) => one(id); export const all = (ids: number[]) => ids.map((id) => two(id));`,
      'not: rows of unknown origin': `async function show(authors: Author[]) { for (const author of authors) await author.notes; }`,
      'not: recursion over pages': `async function page(em: EntityManager, skip: number) { const rows = await em.find(Book, { skip }); if (rows.length) await page(em, skip + rows.length); }`,
      'not: the values of an enum': `enum Kind { A = 'a', B = 'b' } async function run(em: EntityManager) { for (const title of Object.values(Kind)) await em.countBy(Book, { title }); }`,
      'not: a function that seeds': `async function seedBooks(em: EntityManager, titles: string[]) { for (const title of titles) await em.findBy(Book, { title }); }`,
    },
  }),
)('%s: %s', (orm, _, code) => expectInFile(RULE, orm, code));

test.each([
  'test/app.ts',
  'src/app.spec.ts',
  'src/migrations/first.ts',
  'src/books.seed.ts',
  'src/one-off/fix.ts',
])('%s is left alone', (file) => {
  const code = inFunction('typeorm', `for (const each of ids) await em.findOneBy(Book, { id: each });`);
  expectFindings(RULE, filesOf('typeorm', code, file));
});

test('loads under Promise.all are left alone where a dataloader is configured', () => {
  const body = `const authors = await em.find(Author, {}); await Promise.all(authors.map((author) => author.books.load()));
    for (const book of await em.find(Book, {})) await book.reviews.«load»();`;
  expectInBody(RULE, 'mikro-orm', body, {
    'src/config.ts': `export default { dataloader: DataloaderType.ALL };`,
  });
});

test('a finding relates the loop and the query, and its fix names the whole path', () => {
  const body = `const authors = await em.find(Author, {}, { populate: ['books'] });
    for (const author of authors)
      for (const book of author.books) await book.reviews.«init»();`;
  const [{ message, subject, related, fixes, line }] = expectInBody(RULE, 'mikro-orm', body);
  expect(message).toBe(
    'Book.reviews is loaded once per item of author.books, so the number of queries grows with the data. Add books.reviews to the populate of the query that loads the items, and use load here.',
  );
  expect(subject).toBe('run: Book.reviews');
  expect(related.map((each) => each.line)).toEqual([line, line - 2]);
  expect(fixes[0].changes).toMatchObject([
    { kind: 'load-relation', path: 'books.reviews', entity: expect.stringMatching(/#Author$/) },
    { kind: 'use-loaded', member: { path: 'reviews' } },
  ]);
});
