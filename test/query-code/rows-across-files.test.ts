import { describe, expect, test } from 'vitest';
import { unmark } from '../support/marks';
import { project } from '../support/project';
import { casesOf, expectInBody, expectInProject, projectOf } from './models';

const RULE = 'collection-not-loaded';

const STORE = `export class Store {
  constructor(private readonly em: EntityManager) {}
  plain(id: number) { return this.em.findOneByOrFail(Author, { id }); }
  async one(id: number, options: FindOneOptions<Author> = {}) {
    const author = await this.em.findOne(Author, { ...options, where: { ...options.where, id } });
    if (!author) throw new Error();
    return author;
  }
  again(id: number, options?) { return this.one(id, options); }
  withPaths(id: number, relations = ['notes']) { return this.em.findOneOrFail(Author, { where: { id }, relations }); }
  withMore(id: number, more: string[]) { return this.em.findOneOrFail(Author, { where: { id }, relations: ['notes', ...more] }); }
  withDefault(id: number, options?) { return this.em.findOneOrFail(Author, { relations: { books: true }, ...options }); }
  async page() { const [items, total] = await this.em.findAndCount(Author); return { items, total }; }
  any<T>(context, kind: Type<T>, { retries, ...options }: Options = {}) { return this.repository(context, kind).findOneOrFail(options); }
  repository<T>(context, kind: Type<T>): Repository<T> { return this.em.getRepository(kind); }
  async filled(id: number) { const author = await this.plain(id); author.books = await this.em.findBy(Book, { author }); return author; }
  async hydrated(id: number) { const author = await this.plain(id); await hydrate(author); return author; }
  completed(options) { addDefaults(options); return this.em.findOneOrFail(Author, options); }
  either(id: number, deep?: boolean) { if (deep) return this.withDefault(id); return this.plain(id); }
  defaulted(options) { const { relations } = { relations: { notes: true }, ...options }; return this.em.findOneOrFail(Author, { relations }); }
  copied(options) { const copy = { ...options }; copy.relations ??= { notes: true }; return this.em.findOneOrFail(Author, copy); }
  extended(options) { const copy = { relations: [], ...options }; copy.relations = [...copy.relations, 'books']; return this.em.findOneOrFail(Author, copy); }
  capped(options) { const copy = { take: 9, ...options }; if (copy.take > 9) throw new Error(); return this.em.findOneOrFail(Author, copy); }
  unless(book) { if (book) return this.plain(1); return this.withDefault(1); }
  nothing(flag) { return flag ? null : null; }
  builder() { return this.em.createQueryBuilder(Author, 'a'); }
}`;

const SHOW = `export const count = (author: Author) => author.books.length;
  export const relay = (author: Author) => count(author);
  export const counts = (authors: Author[]) => authors.map((author) => author.books.length);
  export const named = ({ author }: { author: Author }) => author.books.length;
  export const nameOf = (author: Author) => author.name;
  export function demand(author) { if (!author.books) throw new Error(); }
  export function tolerate(author: Author) { return author.books ? author.books.length : 0; }
  export function maybe(author: Author, deep = false) { if (deep) return author.books.length; }
  export function sometimes(author: Author) { if (author.name) return author.books.length; }
  export async function fill(author: Author) { author.books = await loadBooks(); }
  export const hand = (author: Author) => hydrate(author);
  export function guarded(author?: Author) { if (!author) return 0; return author.books.length; }
  export class Card { count: number; constructor(author: Author) { this.count = author.books.length; } }
  export class Holder { constructor(readonly author: Author) {} }
  export function merge(target: object, values: object) { Object.assign(target, values); }
  export async function fillBoth(author: Author) { [author.books, author.name] = await loadBoth(); }
  export function fillCopies(authors: Author[]) { for (const author of [...authors]) author.books = []; }
  export function fillMerged(first, second) { const all = { ...first, ...second }; all.author.books = []; }
  export const head = (authors: Author[]) => authors[0];
  export async function perform({ step }) { await step(); }
  export function needs(author: Author) { log(author); }`;

const appOf = (body) => ({
  store: STORE,
  show: SHOW,
  app: `import { Store } from './store'; import * as show from './show';
    export async function run(store: Store, em: EntityManager, id: number, input: any) { ${body} }`,
});
const AUTHOR = 'const author = await store.plain(id);';

test.each(
  Object.entries({
    'a wrapper': `${AUTHOR} author.«books».length;`,
    'options that are left out': `(await store.one(id)).«books».length;`,
    'options that lack it': `(await store.again(id, { relations: { books: true } })).books[0].«reviews».length;`,
    'a default': `(await store.withPaths(id)).«books».length;`,
    'a spread list': `(await store.withMore(id, [])).«books».length;`,
    'a default that the options replace': `(await store.withDefault(id, { relations: { notes: true } })).«books».length;`,
    'a part of the result': `const { items } = await store.page(); items.map((author) => author.«books».length);`,
    'an entity that is an argument': `(await store.any(input, Book, { retries: 1 })).«reviews».length;`,
    'the return that an argument picks': `(await store.either(id)).«books».length; (await store.either(id, true)).books.length;`,
    'a builder': `(await store.builder().getOne()).«books».length; (await store.builder().leftJoinAndSelect('a.books', 'b').getOne()).books.length;`,
    'a callee': `${AUTHOR} show.«count»(author);`,
    "a callee's callee": `${AUTHOR} show.«relay»(author);`,
    'a list in a callee': `show.«counts»(await em.find(Author));`,
    'a named argument': `${AUTHOR} show.«named»({ author });`,
    'a callee that throws without it': `${AUTHOR} show.«demand»(author);`,
    'a flag that is passed': `${AUTHOR} show.«maybe»(author, true);`,
    'after a callee that loads nothing': `${AUTHOR} show.nameOf(author); author.«books».length;`,
    'a required argument': `const book = await em.findOneByOrFail(Book, { id }); show.needs(book.«author»);`,
    'a callee that first tests the row': `${AUTHOR} show.«guarded»(author);`,
    'a constructor': `(await em.find(Author)).map((author) => new show.«Card»(author));`,
    'options of which a copy is looked at': `(await store.capped({ take: 1 })).«books».length;`,
    'not: a constructor that keeps it': `${AUTHOR} input(new show.Holder(author)); author.books.length;`,
    'not: a default that is read from a copy': `(await store.defaulted({ relations: { books: true } })).books.length;`,
    'not: a copy that is completed': `(await store.copied({ relations: { books: true } })).books.length; (await store.extended({ relations: ['notes'] })).books.length;`,
    'not: a test of a row that may be null': `const book = await em.findOneBy(Book, { id }); const author = await store.unless(book); if (!book) author.books.length;`,
    'not: a result that is always null': `await em.find(Author); return store.nothing(input)?.books;`,
    'not: filled as an object': `${AUTHOR} show.merge(author, input); author.books.length;`,
    'not: filled by a pattern': `${AUTHOR} await show.fillBoth(author); author.books.length;`,
    'not: filled in a copied list': `${AUTHOR} show.fillCopies([author]); author.books.length;`,
    'not: filled in a merged object': `${AUTHOR} show.fillMerged({}, { author }); author.books.length;`,
    'not: filled as one of several': `${AUTHOR} show.head([author, input]).books = []; author.books.length;`,
    'not: filled by a callback in an object': `${AUTHOR} await show.perform({ step: async () => { author.books = []; } }); author.books.length;`,
    'not: filled as the seed of a reduction': `${AUTHOR} input.reduce((all) => { all.books = []; return all; }, author); author.books.length;`,
    'not: filled after a failure': `${AUTHOR} await input.load().catch(() => { author.books = []; }); author.books.length;`,
    'not: filled under another name': `${AUTHOR} const same = id && author; if (same) same.books = []; author.books.length;`,
    'not: asked for': `(await store.again(id, { relations: { books: true } })).books.length; (await store.withMore(id, ['books'])).books.length;`,
    'not: by default': `(await store.withDefault(id, { take: 1 })).books.length;`,
    'not: options from outside': `(await store.one(id, input)).books.length;`,
    'not: filled by the wrapper': `(await store.filled(id)).books.length;`,
    'not: given away by the wrapper': `(await store.hydrated(id)).books.length;`,
    'not: options that the wrapper changes': `(await store.completed({})).books.length;`,
    'not: either of two queries': `(await store.either(id, input)).books.length;`,
    'not: a callee that allows for it': `${AUTHOR} show.tolerate(author);`,
    'not: a condition in the callee': `${AUTHOR} show.maybe(author); show.sometimes(author);`,
    'not: filled by a callee': `${AUTHOR} await show.fill(author); author.books.length;`,
    'not: given away by a callee': `${AUTHOR} await show.hand(author); author.books.length;`,
  }),
)('%s', (_, body) => expectInProject(RULE, 'typeorm', appOf(body)));

test.each(
  casesOf({
    typeorm: {
      'an optional chain': `const book = await em.findOneByOrFail(Book, { id }); if (book.isbn || book.«author»?.name === 'a') throw new Error();`,
      'a check that always throws': `const { author } = await em.findOneByOrFail(Book, { id }); if (!«author») throw new Error();`,
      'named only in select': `const book = await em.findOneOrFail(Book, { select: { id: true, author: true } }); input.json({ author: book.«author» });`,
      'beside a relation that is given away': `const book = await em.findOneOrFail(Book, { relations: { author: true } }); input(book.author); book.author.books.length; book.«reviews».length;`,
      'not: an optional chain with another way': `const book = await em.findOneByOrFail(Book, { id }); return book.author?.id ?? input.authorId;`,
      'not: load-if-missing': `const book = await em.findOneByOrFail(Book, { id }); if (!book.author?.name) book.author = await input.load(); book.author.name;`,
      'not: after a test by other code': `const book = await em.findOneByOrFail(Book, { id }); if (input.isSet(book.author)) book.author.name;`,
    },
    'mikro-orm': {
      'load, then unwrap': `const review = await em.findOneOrFail(Review, id); await review.book.load(); review.book.unwrap().«topics».getItems();`,
      'not: the key after unwrap': `(await em.findOneOrFail(Review, id)).book.unwrap().id;`,
    },
  }),
)('%s: %s', (orm, _, body) => expectInBody(RULE, orm, body));

test.each([
  ['«show»', ''],
  ['show', `show(await em.findOneOrFail(Book, { relations: { author: true } }));`],
  ['show', `input.map(show);`],
])('a mapper that reads by ?. is %s where its other callers are: %s', (show, other) =>
  expectInProject(RULE, 'typeorm', {
    mapper: `export const show = (book: Book) => ({ by: book.author?.name });`,
    app: `import { show } from './mapper'; export async function run(em: EntityManager, input) { ${show}(await em.findOneOrFail(Book, {})); ${other} }`,
  }),
);

test("what a callee has loaded is in MikroORM's identity map", () =>
  expectInProject(RULE, 'mikro-orm', {
    warm: `export async function warm(em: EntityManager) { await em.find(Book, {}, { populate: ['reviews'] }); }`,
    app: `import { warm } from './warm'; export async function run(em: EntityManager) {
      await warm(em); const book = await em.findOneOrFail(Book, 1); book.reviews.getItems(); book.«topics».getItems(); }`,
  }));

test.each([
  [
    RULE,
    `const author = await em.findOneByOrFail(Author, { id }); author.«books» = [...(author.books ?? []), input]; await keep(em, author);`,
  ],
  [
    'check-then-insert',
    `if (!(await em.«findOneBy»(Author, { name: input }))) await keep(em, em.create(Author, { name: input }));`,
  ],
])('%s sees a row that a helper of the same file saves', (rule, body) =>
  expectInProject(rule, 'typeorm', {
    app: `const keep = (em: EntityManager, row) => em.save(row); export async function run(em: EntityManager, id, input) { ${body} }`,
  }),
);

test('the top level of a file knows what its callees give', () =>
  expectInProject(RULE, 'typeorm', {
    far: `export const far = () => Author.findOneByOrFail({ id: 1 });`,
    app: `import { far } from './far'; const near = () => Author.findOneByOrFail({ id: 2 });
      (await near()).«books».length; (await far()).«books».length;`,
  }));

test('a method that a subclass overrides tells nothing of its rows', () =>
  expectInProject(RULE, 'typeorm', {
    ...appOf(`${AUTHOR} author.books.length;`),
    full: `import { Store } from './store'; export class Full extends Store { plain(id) { return this.withDefault(id); } }`,
  }));

test('a finding names the wrapper, and is fixed there unless the wrapper takes its relations from the call', () => {
  const body = `${AUTHOR} author.«books».length; (await store.one(id)).«books».length;`;
  const [plain, passed] = expectInProject(RULE, 'typeorm', appOf(body));
  expect(plain).toMatchObject({
    severity: 'warning',
    message:
      'The query in plain() does not load Author.books, so it is undefined here and this throws. Add books to its relations.',
    fixes: [{ changes: [{ kind: 'load-relation', query: { file: expect.stringMatching(/store\.ts$/) } }] }],
  });
  expect(passed).toMatchObject({
    message: expect.stringContaining('Add books to the relations that one() is given.'),
    fixes: [],
  });
});

describe("the paths that a project's own wrappers are given", () => {
  test.each([
    `store.one(id, { relations: { «books»: { «reviews»: true } }, where: { «name»: '' } });`,
    `store.withMore(id, ['«books».«reviews»']);`,
    `await store.any(input, Book, { retries: 1, relations: ['«author».«notes»'] });`,
    `store.completed({ relations: ['«books»'] }); store.plain(id, { relations: ['books'] });`,
  ])('are mentions: %s', (body) => {
    const files = projectOf('typeorm', appOf(body));
    const { text, ranges } = unmark(files['src/app.ts']);
    const { workspace, path } = project({ ...files, 'src/app.ts': text });
    const mentions = workspace.pathMentions(path('src/app.ts')).filter(({ name }) => name !== '');
    expect(
      mentions.map(({ span: { start, end } }) => ({ start, end })).sort((a, b) => a.start - b.start),
    ).toEqual(ranges);
  });
});
