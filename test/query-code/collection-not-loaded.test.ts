import { expect, test } from 'vitest';
import { expectFindings } from '../support/findings';
import { withImports } from '../support/imports';
import { casesOf, expectInBody, expectInFile } from './models';

const RULE = 'collection-not-loaded';
const AUTHOR = `const author = await em.findOneByOrFail(Author, { id });`;
const withOptions = (options) => `const author = await em.findOneOrFail(Author, ${options});`;

test.each(
  casesOf({
    typeorm: {
      'a method': `${AUTHOR} author.«books».map((book) => book.id);`,
      'a loop': `${AUTHOR} for (const book of author.«books») console.log(book);`,
      'a spread': `${AUTHOR} return [...author.«books»];`,
      'through a variable, once': `${AUTHOR} const { «books» } = author; books.length; author.books.length;`,
      'an optional entity': `const author = await em.findOneBy(Author, { id }); return author?.«books».length;`,
      'each of a list': `const [books] = await em.findAndCount(Book); return books.map((book) => book.«author».name);`,
      'in then': `return em.findOneByOrFail(Book, { id }).then((book) => book.«author».name);`,
      'a second level': `${withOptions('{ relations: { books: true } }')} author.books.forEach((book) => book.«reviews».length);`,
      'options in a constant': `const relations = { notes: true }; ${withOptions('{ relations }')} author.«books».length;`,
      'a push': `${AUTHOR} author.«books».push(input);`,
      'an overwrite by concat': `${AUTHOR} author.«books» = (author.books || []).concat(input); await em.save(author);`,
      'an overwrite by filter': `${AUTHOR} author.«books» = author.books?.filter((book) => book.id !== id); await author.save();`,

      flattened: `for (const book of (await em.find(Author, { relations: { books: true } })).flatMap((author) => author.books)) book.«reviews».length;`,
      'in a comparator': `(await em.find(Author)).sort((a, b) => a.«books».length - b.books.length);`,
      'joined only by a clone': `const qb = em.createQueryBuilder(Book, 'b'); (await qb.clone().leftJoinAndSelect('b.author', 'a').getOne()).author.name; (await qb.getOne()).«author».name;`,
      'after a filter on something else': `(await em.find(Book)).filter((book) => book.title).map((book) => book.«author».name);`,
      'not: after a filter on it': `(await em.find(Book)).filter((book) => book.author).map((book) => book.author.name);`,
      'not: found by it': `return (await em.find(Book)).find((book) => book.author)?.author.name;`,
      'not: picked, then filtered': `(await em.find(Book)).map((book) => book.author).filter(Boolean).map((author) => author.name);`,
      'not: picked, then filtered by a callback': `(await em.find(Book)).map((book) => book.author).filter((author) => author).map((author) => author.name);`,
      "not: guarded by a loop's condition": `let { author } = await em.findOneByOrFail(Book, { id }); while (author) author = input(author.name);`,
      "not: with a parameter's default": `const count = (books = []) => books.length; ${AUTHOR} count(author.books);`,
      'not: added to the options by a helper': `const relations = []; const add = (name) => relations.push(name); add('books'); ${withOptions('{ relations }')} author.books.length;`,
      'not: spread by a callback': `const authors = await em.find(Author); await input(() => input.fill(...authors)); authors[0].books.length;`,
      'not: guarded by a case': `${AUTHOR} switch (true) { case !!author.books: return author.books.length; }`,
      'not: joined by a computed method': `const qb = em.createQueryBuilder(Book, 'b'); qb[id ? 'leftJoinAndSelect' : 'innerJoinAndSelect']('b.author', 'a'); (await qb.getOne()).author.name;`,
      'not: a default that a spread may replace': `const get = (id, author = false) => em.findOne(Book, { relations: { author } }); (await get(...input)).author.name;`,
      'not: fetched where it is absent': `${AUTHOR} author.books ??= await em.findBy(Book, { author: { id } }); await em.save(author);`,
      'not: supplied where it is absent': `${AUTHOR} if (!author.books) author.books = await input.booksOf(id); await em.save(author);`,
      'begun where it is absent': `${AUTHOR} if (!author.books) author.«books» = [input]; else author.books.push(input); await em.save(author);`,
      'not: loaded': `${withOptions('{ relations: { books: { reviews: true } } }')} author.books[0].reviews.length;`,
      'not: loaded by a list': `${withOptions(`{ relations: ['books', 'books.reviews'] }`)} author.books[0].reviews.length;`,
      'not: loaded on one of two ways': `${withOptions(`{ relations: id ? { books: true } : {} }`)} author.books.length;`,
      'not: added to the options later': `const relations = []; if (id) relations.push('books'); ${withOptions('{ relations }')} author.books.length;`,
      'not: set on the options later': `const options: any = {}; options.relations = { books: true }; ${withOptions('options')} author.books.length;`,
      'not: options in a second argument': `${withOptions('null, { relations: { books: true } }')} author.books.length;`,
      'not: options from outside': `${withOptions('input')} author.books.length;`,
      'not: options with a spread': `${withOptions('{ ...input, where: { id } }')} author.books.length;`,
      'not: options that other code has had': `const options = {}; input.complete(options); ${withOptions('options')} author.books.length;`,
      'not: guarded': `${AUTHOR} author.books?.length; if (author.books) author.books.length;`,
      'not: guarded by an early return': `${AUTHOR} if (!Array.isArray(author.books)) return; author.books.length;`,
      'not: with a default': `${AUTHOR} const { books = [] } = author; books.length; (author.books ?? []).length;`,
      'not: assigned': `${AUTHOR} author.books = await em.findBy(Book, { author: { id } }); author.books.length; await em.save(author);`,
      'not: given to other code': `${AUTHOR} await input.hydrate({ author }); author.books.length;`,
      'not: assigned to in bulk': `${AUTHOR} Object.assign(author, input); author.books.length;`,
      'not: after a method of its own': `${AUTHOR} await author.loadBooks(); author.books.length;`,
      'not: loaded again': `let author = await em.findOneByOrFail(Author, { id }); if (id) author = await input.reload(id); author.books.length;`,
      'not: lazy': `${AUTHOR} (await author.notes).length;`,
      'not: setting a to-one': `const book = await em.findOneByOrFail(Book, { id }); book.author = input; await em.save(book);`,
      'not: replacing a many-to-many': `const book = await em.findOneByOrFail(Book, { id }); book.topics = [input]; await em.save(book);`,
      'not: replacing with a given list': `${AUTHOR} author.books = input.books; await em.save(author);`,
      'not: an overwrite that is never saved': `${AUTHOR} author.books = [...(author.books ?? []), input]; return author;`,
      'not: joined and selected': `const book = await em.createQueryBuilder(Book, 'b').leftJoin('b.author', 'a').addSelect('a.name').getOne(); book.author.name;`,
      'not: a builder that other code has had': `const qb = em.createQueryBuilder(Book, 'b'); input.join(qb); (await qb.getOne()).author.name;`,
      'not: mapped by the builder': `const book = await em.createQueryBuilder(Book, 'b').leftJoinAndMapOne('b.author', Author, 'a').getOne(); book.author.name;`,
    },
    'mikro-orm': {
      iteration: `const author = await em.findOneOrFail(Author, id); for (const book of author.«books») book.id;`,
      length: `for (const book of await em.find(Book, {})) book.«topics».length;`,
      $: `const review = await em.findOneOrFail(Review, id); review.«book».$.title;`,
      'not: populated': `const author = await em.findOneOrFail(Author, id, { populate: ['books.reviews:ref'] }); author.books[0].reviews.length;`,
      'not: loaded': `const author = await em.findOneOrFail(Author, id); await author.books.init(); author.books.getItems();`,
      'not: populated by wrap': `const author = await em.findOneOrFail(Author, id); await wrap(author).populate(['books']); author.books.getItems();`,
      'not: guarded': `const author = await em.findOneOrFail(Author, id); if (author.books.isInitialized()) author.books.getItems();`,
      'not: a reference that is populated itself': `const book = await em.findOneOrFail(Book, id); await em.populate(book.author, []); book.author.name;`,
      'not: unchecked': `const author = await em.findOneOrFail(Author, id); author.books.getItems(false);`,
      'looked into': `const author = await em.findOneOrFail(Author, id); author.«books».contains(input);`,
      'not: looked into unchecked': `const author = await em.findOneOrFail(Author, id); author.books.contains(input, false);`,
      'not: counted': `const author = await em.findOneOrFail(Author, id); await author.books.loadCount();`,
      'not: the way back': `const author = await em.findOneOrFail(Author, id, { populate: ['books'] }); author.books[0].author.name;`,
      'not: a target that is at hand': `const author = await em.findOneOrFail(Author, id); const book = await em.findOneOrFail(Book, id); book.author.name;`,
    },
    sequelize: {
      'a nested include': `const author = await Author.findByPk(id, { include: [{ model: Book }] }); author.books[0].«reviews».length;`,
      "after the ORM's own methods": `const author = await Author.findByPk(id); await author.update({ name: author.get('email') }); author.«books».length;`,
      'not: included by alias': `const author = await Author.findByPk(id, { include: [{ association: 'books', include: [Review] }] }); author.books[0].reviews.length;`,
      'not: all included': `const author = await Author.findByPk(id, { include: { all: true } }); author.books.length;`,
      'not: a scope': `const author = await Author.scope('withBooks').findByPk(id); author.books.length;`,
      'not: reloaded': `const author = await Author.findByPk(id); await author.reload({ include: [Book] }); author.books.length;`,
      'not: raw rows': `const author = await Author.findOne({ raw: true }); author.books.length;`,
    },
  }),
)('%s: %s', (orm, _, body) => expectInBody(RULE, orm, body));

test('a helper of the same file is followed, but not into its conditions', () => {
  const code = `function count(author: Author) { return author.«books».length; }
    function maybe(book: Book, deep: boolean) { if (deep) return book.author.name; }
    async function run(em: EntityManager) { count(await em.findOneByOrFail(Author, {})); maybe(await em.findOneByOrFail(Book, {}), false); }`;
  expectInFile(RULE, 'typeorm', code);
});

test('lodash takes an absent list for an empty one', () => {
  const code = `import { keyBy, map } from 'lodash';
    async function run(em: EntityManager) { map((await em.findOneByOrFail(Author, {})).books, (book) => book.id); keyBy((await em.findOneByOrFail(Book, {})).reviews, 'id'); }`;
  expectInFile(RULE, 'typeorm', code);
});

test('options are followed into another file', () => {
  const code = `import { WITH_BOOKS } from './options';
    async function run(em: EntityManager) { const [author] = await em.find(Author, { relations: WITH_BOOKS }); author.books[0].«reviews».length; }`;
  const [{ message, fixes }] = expectInFile(RULE, 'typeorm', code, {
    'src/options.ts': 'export const WITH_BOOKS = { books: true };',
  });
  expect(message).toBe(
    'The query does not load Book.reviews, so it is undefined here and this throws. Add books.reviews to its relations.',
  );
  expect(fixes[0].changes).toMatchObject([{ kind: 'load-relation', path: 'books.reviews' }]);
});

test.each([
  [
    'typeorm',
    `import { AfterLoad, Entity, ManyToMany, PrimaryColumn } from 'typeorm';
    @Entity() class Shelf { @PrimaryColumn() id!: number; @ManyToMany(() => Book) books!: Book[]; @AfterLoad() fill() { this.books ??= []; } }
    async function run(em: EntityManager) { (await em.findOneByOrFail(Shelf, {})).books.length; }`,
  ],
  [
    'sequelize',
    `import { DefaultScope, HasMany, Model, Table } from 'sequelize-typescript';
    @DefaultScope(() => ({ include: [{ all: true }] })) @Table class Shelf extends Model { @HasMany(() => Book, 'shelfId') books!: Book[]; }
    async function run() { (await Shelf.findOne()).books.length; }`,
  ],
])('%s: what the entity itself may load is left alone', (orm, code) => expectInFile(RULE, orm, code));

test.each(
  casesOf({
    typeorm: {
      'not: a join through expressionMap': `const query = em.createQueryBuilder(Book, 'b'); query.expressionMap.joinAttributes.push(input); (await query.getOneOrFail()).author.id;`,
      'a builder whose alias is read': `const query = em.createQueryBuilder(Book, 'b'); input(query.alias); (await query.getOneOrFail()).«author».id;`,
    },
    sequelize: {
      'not: a write through dataValues': `const book = await Book.findByPk(id, { include: [Author] }); book.dataValues.author.books = input; book.author.books.length;`,
    },
  }),
)('%s: %s', (orm, _, body) => expectInBody('collection-not-loaded', orm, body));

test.for([
  ['id', '«tags»'],
  ['_id', 'tags'],
])('with several drivers, a key called %s tells whether a document holds its collection', ([key, tags]) => {
  const dependencies = { '@mikro-orm/core': '6', '@mikro-orm/mongodb': '6', '@mikro-orm/sqlite': '6' };
  const source = `@Entity() export class Tag { @PrimaryKey() ${key}!: string; }
    @Entity() export class Post { @PrimaryKey() ${key}!: string; @ManyToMany(() => Tag) tags = new Collection<Tag>(this); }
    export const count = async (em: EntityManager) => (await em.findOneOrFail(Post, '1')).${tags}.count();`;
  expectFindings(RULE, {
    'package.json': JSON.stringify({ dependencies }),
    'app.ts': `import type { EntityManager } from '@mikro-orm/core';\n${withImports('mikro-orm', source)}`,
  });
});
