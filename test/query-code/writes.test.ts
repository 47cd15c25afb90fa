import { describe, expect, test } from 'vitest';
import { casesOf, expectInBody } from './models';

describe('flush-in-loop', () => {
  test.each(
    casesOf({
      typeorm: {
        save: `for (const title of input) await em.«save»(Book, { title });`,
        'Active Record under Promise.all': `await Promise.all((await Author.find()).map((author) => author.«save»()));`,
        'not: a batch per item': `for (const row of input) await em.save(row.titles.map((title) => em.create(Book, { title })));`,
        'one of unknown value': `for (const row of input) { await em.«save»(Book, row.status); await em.«save»(row.bookWithTopics); }`,
        'not: many of unknown value': `for (const row of input) { const booksToAdd = row.all.filter(isNew); await em.save(Book, booksToAdd); await em.save(row.notes); }`,
        'not: chunks': `for (const chunk of input) await em.save(Book, chunk);`,
        'not: each item apart': `for (const row of input) try { await em.save(Book, row); } catch { continue; }`,
        'not: the last item': `for (const book of await em.find(Book)) if (book.id === id) return em.save(book);`,
      },
      'mikro-orm': {
        flush: `for (const title of input) { em.create(Book, { title }); await em.«flush»(); }`,
        'a chain': `for (const row of input) await em.persist(row).«flush»();`,
        persistAndFlush: `for (const row of input) await em.«persistAndFlush»(row);`,
        'a counting loop': `for (let i = 0; i < input.length; i++) { em.persist(input[i]); await em.«flush»(); }`,
        'not: after the loop': `for (const title of input) em.create(Book, { title }); await em.flush();`,
        'not: every n items': `let n = 0; for (const title of input) { em.create(Book, { title }); if (++n % 100 === 0) await em.flush(); }`,
        'not: when enough are waiting': `let n = 0; for (const row of input) { em.persist(row); if (++n >= BATCH_SIZE) await em.flush(); }`,
        'not: after an inner loop': `for (const row of input) { for (const title of row.titles) em.create(Book, { title }); await em.flush(); }`,
        'not: after an inner loop over anything': `for (const row of input) { for (const each of row.all) em.persist(each); await em.flush(); }`,
        'not: a fork per item': `for (const row of input) { const own = em.fork(); await own.persist(row).flush(); }`,
        'not: another flush': `for (const row of input) await input.stream.flush();`,
      },
    }),
  )('%s: %s', (orm, _, body) => expectInBody('flush-in-loop', orm, body));

  test('is advice where the ORM cannot save many rows at once', () => {
    const findings = expectInBody(
      'flush-in-loop',
      'sequelize',
      `for (const book of await Book.findAll()) await book.«save»();`,
    );
    expect(findings).toMatchObject([{ severity: 'info', subject: 'run: save' }]);
  });
});

describe('check-then-insert', () => {
  const RULE = 'check-then-insert';
  const search = (name, where = '{ name: input }') => `const found = await em.${name}(Author, ${where});`;
  const INSERT = `await em.save(Author, { name: input });`;

  test.each(
    casesOf({
      typeorm: {
        'if absent': `${search('«findOneBy»')} if (!found) ${INSERT}`,
        else: `${search('«findOneBy»')} if (found !== null) return; else ${INSERT}`,
        'after an early exit': `${search('«existsBy»')} if (found) throw new Error(); const author = new Author(); await em.save(author);`,
        'a count': `${search('«countBy»')} if (found === 0) await em.insert(Author, { name: input });`,
        'a fallback': `${search('«findOneBy»')} await em.save(found ?? em.create(Author, { name: input }));`,
        'a variable that is filled if absent': `let author = await em.«findOneBy»(Author, { name: input }); if (!author) author = em.create(Author, { name: input }); await em.save(author);`,
        'the first of a list': `const [found] = await em.«findBy»(Author, { name: input }); if (!found) ${INSERT}`,
        'an insert by a builder': `${search('«findOneBy»')} if (!found) await em.createQueryBuilder().insert().into(Author).values({ name: input }).execute();`,
        'not: unique': `${search('findOneBy', '{ email: input }')} if (!found) await em.save(Author, { email: input });`,
        'not: a composite unique': `if (!(await em.existsBy(Book, { author: { id }, isbn: input }))) await em.save(Book, { isbn: input });`,
        'not: by key': `${search('findOneBy', '{ id }')} if (!found) await em.save(Author, { id });`,
        'not: if present': `${search('findOneBy')} if (found) ${INSERT}`,
        'not: another entity': `${search('findOneBy')} if (!found) await em.save(Book, { title: input });`,
        'not: never saved': `${search('findOneBy')} return found ?? em.create(Author, { name: input });`,
        'not: a range': `${search('findOneBy', '{ name: In(input) }')} if (!found) ${INSERT}`,
        'not: under a lock': `${search('findOne', `{ where: { name: input }, lock: { mode: 'pessimistic_write' } }`)} if (!found) ${INSERT}`,
        'not: in a serializable transaction': `await em.transaction('SERIALIZABLE', async (em) => { ${search('findOneBy')} if (!found) ${INSERT} });`,
        'not: after one is started': `await input.startTransaction('SERIALIZABLE'); ${search('findOneBy')} if (!found) ${INSERT}`,
        'after one has ended': `await em.transaction('SERIALIZABLE', async () => {}); ${search('«findOneBy»')} if (!found) ${INSERT}`,
        'at another level': `await em.transaction('REPEATABLE READ', async (em) => { ${search('«findOneBy»')} if (!found) ${INSERT} });`,
        'not: many rows': `${search('countBy')} if (!found) for (const each of ids) ${INSERT}`,
        'not: one of a list': `${search('findBy')} if (!found.find((each) => each.id === id)) ${INSERT}`,
      },
      'mikro-orm': {
        create: `${search('«findOne»')} if (!found) em.create(Author, { name: input });`,
        'not: in a serializable transaction': `await em.transactional(async (em) => { ${search('findOne')} if (!found) em.create(Author, { name: input }); }, { isolationLevel: IsolationLevel.SERIALIZABLE });`,
      },
      sequelize: {
        'not: in a serializable transaction': `const transaction = await input.transaction({ isolationLevel: Transaction.ISOLATION_LEVELS.SERIALIZABLE }); await Author.findOrCreate({ where: { name: input }, transaction });`,
        create: `if (!(await Author.«findOne»({ where: { name: input } }))) await Author.create({ name: input });`,
        findOrCreate: `await Author.«findOrCreate»({ where: { name: input } }); await Author.findOrCreate({ where: { email: input } });`,
      },
    }),
  )('%s: %s', (orm, _, body) => expectInBody(RULE, orm, body));

  test('an index in a JavaScript migration counts, if it is unique', () => {
    const migration = (options) => ({
      'migrations/1.js': `queryInterface.addIndex('Authors',\n ['name'],\n ${options});`,
    });
    expectInBody(
      RULE,
      'sequelize',
      `Author.findOrCreate({ where: { name: input } });`,
      migration('{ unique: true }'),
    );
    expectInBody(RULE, 'sequelize', `Author.«findOrCreate»({ where: { name: input } });`, migration('{}'));
  });

  test('a constraint in a migration counts, if it is on those columns', () => {
    const migration = (columns) => ({
      'src/migrations/1.ts': `query('ALTER TABLE "author" ADD CONSTRAINT "u" UNIQUE (${columns})');`,
    });
    expectInBody(RULE, 'typeorm', `${search('findOneBy')} if (!found) ${INSERT}`, migration('"name"'));
    const [{ fixes }] = expectInBody(
      RULE,
      'typeorm',
      `${search('«findOneBy»')} if (!found) ${INSERT}`,
      migration('"name", "email"'),
    );
    expect(fixes).toMatchObject([
      { safe: false, changes: [{ kind: 'add-index', fields: ['name'], unique: true }] },
    ]);
  });
});

describe('inverse-side-write', () => {
  const AUTHOR = `const author = await em.findOneOrFail(Author, { relations: { books: true } });`;
  const MODEL = `const author = await Author.findByPk(id, { include: [Book] });`;

  test.each(
    casesOf({
      typeorm: {
        'a created child': `${AUTHOR} const book = em.create(Book, { title: input }); author.«books».push(book); await author.save();`,
        'an assigned list': `${AUTHOR} author.«books» = [...author.books, new Book()]; await em.save([author]);`,
        'children that are written out': `await em.save(em.create(Author, { «books»: input.map((title) => ({ title })) }));`,
        'not: children that are written out with keys': `await em.save(Author, { books: ids.map((id) => ({ id })) });`,
        'not: a plain object that was saved': `const author = { name: '' }; await em.save(Author, author); await em.save(Book, { author });`,
        'not: inserted by a builder': `const book = new Book(); await em.createQueryBuilder().insert().into(Book).values([book]).execute(); ${AUTHOR} author.books.push(book); await em.save(author);`,
        'not: with a cascade': `const author = new Author(); author.notes = Promise.resolve([new Note()]); await em.save(author);`,
        'not: saved before': `${AUTHOR} const book = new Book(); await em.save(book); author.books.push(book); await em.save(author);`,
        'not: saved after': `${AUTHOR} const book = new Book(); author.books.push(book); await em.save(author); await em.save(book);`,
        'not: saved together': `${AUTHOR} const book = new Book(); author.books.push(book); await em.save([author, book]);`,
        'not: saved through the relation': `${AUTHOR} author.books.push(new Book()); await em.save(author.books); await em.save(author);`,
        'not: given to other code': `${AUTHOR} const book = new Book(); await input.store(book); author.books.push(book); await em.save(author);`,
        'not: a stand-in for a stored row': `${AUTHOR} author.books.push(em.create(Book, { id })); const book = new Book(); book.id = id; author.books.push(book); await em.save(author);`,
        'not: never saved': `${AUTHOR} author.books.push(new Book()); return author;`,
      },
      sequelize: {
        'an assigned list': `${MODEL} author.«books» = input; await author.save();`,
        'not: built with an include': `await Author.build({ books: [{ title: '' }] }, { include: [Book] }).save();`,
        'not: linked as well': `${MODEL} author.books.push(input); await author.$add('books', input); await author.save();`,
        'not: a child that is created with its key': `${MODEL} author.books.push(await Book.create({ authorId: id })); await author.save();`,
        'not: fetched by hand': `const book = await Book.findByPk(id); book.author = await Author.findByPk(book.authorId); await book.save();`,
        'not: fetched by its key': `${MODEL} author.books = await Book.findAll({ where: { authorId: id } }); await author.save();`,
        'fetched by another field': `${MODEL} author.«books» = await Book.findAll({ where: { title: input } }); await author.save();`,
        'not: assigned after the save': `${MODEL} await author.save(); author.books = input;`,
      },
    }),
  )('%s: %s', (orm, _, body) => expectInBody('inverse-side-write', orm, body));

  test('Sequelize loses the change on a parameter too', () => {
    const body = `const move = async (book: Book, author: Author) => { book.«author» = author; await book.save(); };`;
    const [{ message }] = expectInBody('inverse-side-write', 'sequelize', body);
    expect(message).toContain(`Use $set('author', …), or assign authorId.`);
  });
});
