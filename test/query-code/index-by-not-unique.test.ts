import { expect, test } from 'vitest';
import { casesOf, expectInBody, expectInFile } from './models';

const RULE = 'index-by-not-unique';
const BOOKS = `const books = await em.find(Book);`;
const mapBy = (field) => `new Map(books.map((book) => [book.${field}, book]))`;

test.each(
  casesOf({
    typeorm: {
      'a Map': `${BOOKS} ${mapBy('«title»')};`,
      'Object.fromEntries': `${BOOKS} Object.fromEntries(books.map(({ «title», id }) => [title, id] as const));`,
      'a nullable unique column': `new Map((await em.find(Author)).map((author) => [author.«email», author]));`,
      'a composite unique whose other column is free': `const books = await em.findBy(Book, { author: In(ids) }); ${mapBy('«isbn»')};`,
      'a many-to-many': `const { books } = await em.findOneOrFail(Author, { relations: { books: true } }); ${mapBy('«title»')}; ${mapBy('isbn')};`,
      "an object with the row's key": `${BOOKS} new Map(books.map((book) => [book.«title», { id: book.id }]));`,
      "a relation's key": `new Map((await em.find(Book, { relations: { author: true } })).map((book) => [book.«author».id, book]));`,
      "a parameter's collection": `const f = (author: Author) => new Map(author.books.map((book) => [book.«title», book]));`,
      'not: the key as its own value': `${BOOKS} new Map(books.map((book) => [book.title, book.title]));`,
      'not: dropping duplicates by an object': `${BOOKS} Object.values(Object.fromEntries(books.map((book) => [book.title, book])));`,
      'not: the key': `${BOOKS} ${mapBy('id')};`,
      'not: fixed by the condition': `const books = await em.findBy(Book, { author: { id } }); ${mapBy('isbn')};`,
      'not: without nulls': `new Map((await em.findBy(Author, { email: In(input) })).map((author) => [author.email, author]));`,
      'not: an unknown condition': `const books = await em.findBy(Book, input); ${mapBy('title')};`,
      'not: filtered': `const books = (await em.find(Book)).filter(input); ${mapBy('title')};`,
      'not: rows of unknown origin': `const books: Book[] = input; ${mapBy('title')};`,
      'not: dropping duplicates': `${BOOKS} [...${mapBy('title')}.values()];`,
      'not: empty groups': `${BOOKS} new Map(books.map((book) => [book.title, []]));`,
    },
    sequelize: {
      'a Map': `const books = await Book.findAll({ where: { authorId: id } }); ${mapBy('«isbn»')};`,
    },
  }),
)('%s: %s', (orm, _, body) => expectInBody(RULE, orm, body));

test.each([
  [`import { keyBy } from 'lodash';`, `keyBy(books, '«title»')`],
  [`import _ from 'lodash';`, `_.keyBy(books, (book) => book.«title»)`],
  [`import _ from 'lodash';`, `_.chain(books).keyBy('«title»').value()`],
  [`import keyBy from 'lodash/keyBy';`, `keyBy(books, '«title»')`],
  [`import * as _ from 'underscore';`, `_.indexBy(books, '«title»')`],
  [`import { keyBy } from './grouping';`, `keyBy(books, 'title')`],
])('%s %s', (imports, call) => {
  const findings = expectInFile(
    RULE,
    'typeorm',
    `${imports} async function run(em: EntityManager) { ${BOOKS} ${call}; }`,
  );
  for (const { severity, message } of findings)
    expect([severity, message]).toEqual(['warning', expect.stringContaining('last')]);
});

test.each(
  Object.entries({
    'a parameter': `const f = (author: Author) => author.books.indexBy('«title»');`,
    'an annotated variable': `const author: Author = load(); author.books.indexBy('«title»'); author.books.indexBy('isbn');`,
    'a loaded collection': `const f = async (author: Author) => (await author.books.load()).indexBy('«title»');`,
    'a field that does not exist': `const f = (author: Author) => author.books.indexBy('«titel»');`,
    this: `import { Entity, ManyToMany, PrimaryKey, Collection } from '@mikro-orm/core';
      @Entity() class Shelf { @PrimaryKey() id!: number; @ManyToMany(() => Book) books = new Collection<Book>(this);
        get byIsbn() { return this.books.indexBy('«isbn»'); } }`,
  }),
)('MikroORM: %s', (_, code) => {
  expect(expectInFile(RULE, 'mikro-orm', code)).toMatchObject([{ severity: 'error' }]);
});
