import { MIKRO_ORM, SEQUELIZE, TYPEORM } from '../proofs/stacks';

// Each claim is query code, what the checker says of it, and what the real ORM then does. The tables start
// with authors 1-3, each with one book of the same id; book 1 has reviews 1-2 and topic 1.
// `gives` is the code's result, `throws` its error, and `leaves` the rows that a query finds afterwards.

const REVIEWS = 'select count(*)::int as n from REVIEW';
const BOOKS = 'select count(*)::int as n from BOOK';
const BOOKS_OF_FIRST = `${BOOKS} where AUTHOR_ID = 1`;
const LINKS = 'select count(*)::int as n from book_topics_topic';

const first = (entity, options = '') => `await em.findOneOrFail(${entity}, { where: { id: 1 }, ${options} })`;

export const CLAIMS = [
  ...on(TYPEORM, {
    'reading an unloaded collection throws': {
      code: `const author = ${first('Author')}; return author.books.length;`,
      says: 'error collection-not-loaded',
      throws: /TypeError/,
    },
    'reading an unloaded to-one throws': {
      code: `const book = ${first('Book')}; return book.author.id;`,
      says: 'error collection-not-loaded',
      throws: /TypeError/,
    },
    'an unloaded relation is returned as undefined': {
      code: `const author = ${first('Author')}; return author.books;`,
      says: 'warning collection-not-loaded',
      gives: undefined,
    },
    'a read by ?. from an unloaded relation is undefined': {
      code: `const book = ${first('Book')}; return book.author?.name;`,
      says: 'warning collection-not-loaded always undefined',
      gives: undefined,
    },
    'a relation that is named only in the selection is not loaded': {
      code: `const book = ${first('Book', 'select: { id: true, author: true }')}; return JSON.stringify({ author: book.author });`,
      says: 'warning collection-not-loaded selection',
      gives: '{}',
    },
    'a check for an unloaded relation throws': {
      code: `const book = ${first('Book')}; if (!book.author) throw new Error('no author'); return 1;`,
      says: 'warning collection-not-loaded always throws',
      throws: /no author/,
    },
    'an eager relation below a named one is not loaded where eager loading is off': {
      code: `const book = ${first('Book', 'relations: { reviews: true }, loadEagerRelations: false')}; return book.reviews[0].book.id;`,
      says: 'error collection-not-loaded',
      throws: /TypeError/,
    },
    "a project's own finder loads only what it is given": {
      code: `const find = (relations = {}) => em.findOneOrFail(Book, { where: { id: 1 }, relations });
        const [full, bare] = [await find({ author: true }), await find()]; return full.author.id + bare.author.id;`,
      says: 'error collection-not-loaded',
      throws: /TypeError/,
    },
    'a finder loads an eager relation': {
      code: `const review = ${first('Review')}; return review.book.id;`,
      gives: 1,
    },
    'a query builder does not load an eager relation': {
      code: `const [review] = await em.createQueryBuilder(Review, 'review').getMany(); return review.book.id;`,
      says: 'error collection-not-loaded',
      throws: /TypeError/,
    },
    'a join without a select loads nothing': {
      code: `const [book] = await em.createQueryBuilder(Book, 'b').leftJoin('b.author', 'a').getMany(); return book.author.id;`,
      says: 'error collection-not-loaded',
      throws: /TypeError/,
    },
    'a loaded collection does not load the way back': {
      code: `const author = ${first('Author', 'relations: { books: true }')}; return author.books[0].author.id;`,
      says: 'error collection-not-loaded',
      throws: /TypeError/,
    },
    'extending an unloaded collection unlinks its rows': {
      code: `const author = ${first('Author')}; const book = await em.save(new Book());
        author.books = [...(author.books ?? []), book]; await em.save(author);`,
      says: 'error collection-not-loaded unlinks',
      leaves: [`${BOOKS_OF_FIRST} and id = 1`, 0],
    },
    'replacing an unloaded collection unlinks its rows': {
      code: `const author = ${first('Author')}; author.books = [await em.save(new Book())]; await em.save(author);`,
      says: 'warning collection-not-loaded unlinks',
      leaves: [`${BOOKS_OF_FIRST} and id = 1`, 0],
    },
    'pushing to a list that stands in for an unloaded many-to-many unlinks its rows': {
      code: `const book = ${first('Book')}; book.topics ??= []; book.topics.push(await em.save(new Topic())); await em.save(book);`,
      says: 'error collection-not-loaded unlinks',
      leaves: [`${LINKS} where "topicId" = 1`, 0],
    },
    'a new child without a cascade is not stored': {
      code: `const author = ${first('Author', 'relations: { books: true }')}; author.books.push(new Book()); await em.save(author);`,
      says: 'error inverse-side-write',
      leaves: [BOOKS, 3],
    },
    'a new parent without a cascade throws': {
      code: `const book = new Book(); book.author = new Author(); book.author.name = 'x'; await em.save(book);`,
      says: 'error inverse-side-write may throw',
      throws: /UpdateValuesMissing/,
    },
    'a new parent of a loaded row throws': {
      code: `const book = ${first('Book')}; book.author = new Author(); await em.save(book);`,
      says: 'error inverse-side-write may throw',
      throws: /UpdateValuesMissing/,
    },
    'a new many-to-many target without a cascade is not stored': {
      code: `const book = new Book(); book.topics = [new Topic()]; await em.save(book);`,
      says: 'error inverse-side-write',
      leaves: ['select count(*)::int as n from topic', 1],
    },
    'a child that is written out in its owner is not stored without a cascade': {
      code: `await em.save(Author, { name: 'x', books: [{ title: 'x' }] });`,
      says: 'error inverse-side-write',
      leaves: [BOOKS, 3],
    },
    'a saved child is linked from the inverse side': {
      code: `const author = ${first('Author', 'relations: { books: true }')}; author.books.push(await em.save(new Book())); await em.save(author);`,
      leaves: [BOOKS_OF_FIRST, 2],
    },
    ...unknownNames({
      relations: `em.find(Author, { relations: { boks: true } })`,
      'a column among relations': `em.find(Author, { relations: { name: true } })`,
      where: `em.findBy(Book, { author: { nme: '' } })`,
      select: `em.find(Author, { select: { nme: true } })`,
      order: `em.find(Author, { order: { nme: 'ASC' } })`,
      'a deletion': `em.delete(Author, { nme: '' })`,
      'a join': `em.createQueryBuilder(Author, 'a').leftJoin('a.boks', 'b').getMany()`,
      "a builder's condition": `em.createQueryBuilder(Author, 'a').where({ nme: '' }).getMany()`,
      "a builder's relation": `em.createQueryBuilder().relation(Author, 'boks').of(1).loadMany()`,
      SQL: `em.createQueryBuilder(Author, 'a').where('a.nme = :name', { name: '' }).getMany()`,
    }),
    "SQL takes a column's name": {
      code: `return em.createQueryBuilder(Book, 'b').where('b.isbn_code = :isbn', { isbn: 'i' }).getCount();`,
      gives: 3,
    },
    'each save is a transaction of its own': {
      code: `for (const book of await em.find(Book)) { book.title = 'x'; await em.save(book); }`,
      says: 'warning flush-in-loop',
      leaves: ['select count(distinct xmin::text)::int as n from book', 3],
    },
    'one save of all is one transaction': {
      code: `const books = await em.find(Book); for (const book of books) book.title = 'x'; await em.save(books);`,
      leaves: ['select count(distinct xmin::text)::int as n from book', 1],
    },
    'two searches at once both insert': {
      code: `const add = async () => { const found = await em.findOneBy(Author, { name: 'x' }); await input.meet();
        if (!found) await em.insert(Author, { name: 'x' }); }; await Promise.all([add(), add()]);`,
      says: 'warning check-then-insert',
      leaves: [`select count(*)::int as n from author where name = 'x'`, 2],
    },
  }),
  ...on(['typeorm-1'], {
    'extending an unloaded collection deletes the rows whose key is required': {
      code: `const book = ${first('Book')}; book.reviews = [...(book.reviews ?? [])]; await em.save(book);`,
      says: 'error collection-not-loaded deletes',
      leaves: [REVIEWS, 0],
    },
    ...removed({
      'a list of relations': `em.find(Author, { relations: ['books'] })`,
      'a list of columns': `em.find(Author, { select: ['id'] })`,
      join: `em.find(Author, { join: { alias: 'a' } })`,
      findByIds: `em.findByIds(Author, [1])`,
      findOneById: `em.getRepository(Author).findOneById(1)`,
      exist: `em.getRepository(Author).exist()`,
    }),
  }),
  ...on(['typeorm-0.3'], {
    'extending an unloaded collection fails where the key is required': {
      code: `const book = ${first('Book')}; book.reviews = [...(book.reviews ?? [])]; await em.save(book);`,
      says: 'error collection-not-loaded fails',
      throws: /not-null/,
    },
  }),
  ...on(MIKRO_ORM, {
    'reading an unloaded collection throws': {
      code: `const author = await em.findOneOrFail(Author, 1); return author.books.getItems();`,
      says: 'warning collection-not-loaded',
      throws: /not initialized/,
    },
    'an unloaded to-one has no values': {
      code: `const book = await em.findOneOrFail(Book, 1); return book.author.name;`,
      says: 'warning collection-not-loaded',
      gives: undefined,
    },
    'an unloaded reference cannot be unwrapped': {
      code: `const review = await em.findOneOrFail(Review, 1); return review.book.getEntity().title;`,
      says: 'warning collection-not-loaded',
      throws: /not initialized/,
    },
    "loading a reference does not load its target's collections": {
      code: `const review = await em.findOneOrFail(Review, 1); await review.book.load(); return review.book.unwrap().topics.getItems();`,
      says: 'warning collection-not-loaded',
      throws: /not initialized/,
    },
    'an unloaded to-one has its key': {
      code: `const book = await em.findOneOrFail(Book, 1); return book.author.id;`,
      gives: 1,
    },
    'an earlier populate loads it for a later query': {
      code: `await em.find(Author, {}, { populate: ['books'] }); const author = await em.findOneOrFail(Author, { id: 1 }); return author.books.length;`,
      gives: 1,
    },
    'a selected path is populated': {
      code: `const author = await em.findOneOrFail(Author, 1, { fields: ['books.title'] }); return author.books.length;`,
      gives: 1,
    },
    'a new child is added to an unloaded collection': {
      code: `const author = await em.findOneOrFail(Author, 1); const book = new Book(); book.isbn = 'x'; author.books.add(book); await em.flush();`,
      leaves: [BOOKS_OF_FIRST, 2],
    },
    'indexBy drops an item whose key repeats': {
      code: `em.create(Book, { author: 1, isbn: 'x', title: '' }); await em.flush(); em.clear();
        const author = await em.findOneOrFail(Author, 1, { populate: ['books'] });
        return [author.books.length, Object.values(author.books.indexBy('title')).length];`,
      says: 'error index-by-not-unique',
      gives: [2, 1],
    },
    ...unknownNames({
      populate: `em.find(Author, {}, { populate: ['books.revews'] })`,
      where: `em.find(Book, { author: { nme: '' } })`,
      orderBy: `em.find(Author, {}, { orderBy: { nme: 'asc' } })`,
      fields: `em.find(Author, {}, { fields: ['nme'] })`,
      "a builder's condition": `em.createQueryBuilder(Author, 'a').where({ nme: '' }).getResult()`,
      'a join': `em.createQueryBuilder(Author, 'a').leftJoin('a.boks', 'b').getResult()`,
    }),
    "a builder's condition takes a column's name": {
      code: `return em.createQueryBuilder(Book, 'b').where({ isbn_code: 'i' }).getCount();`,
      gives: 3,
    },
    'an unknown filter has no effect': {
      code: `return [await em.count(Book, {}, { filters: ['titled'] }), await em.count(Book, {}, { filters: ['titld'] })];`,
      says: 'error unknown-field no effect',
      gives: [0, 3],
    },
    'each flush is a transaction of its own': {
      code: `for (const book of await em.find(Book, {})) { book.title = 'x'; await em.flush(); }`,
      says: 'warning flush-in-loop',
      leaves: ['select count(distinct xmin::text)::int as n from book', 3],
    },
  }),
  ...on(['mikro-orm-7'], removed({ persistAndFlush: `em.persistAndFlush(new Topic())` })),
  ...on(SEQUELIZE, {
    "a selected column may follow its table's alias": {
      code: `return (await Author.findAll({ attributes: ['Author.id'], raw: true })).length;`,
      gives: 3,
    },
    'reading an association that is not included throws': {
      code: `const author = await Author.findByPk(1); return author.books.length;`,
      says: 'error collection-not-loaded',
      throws: /TypeError/,
    },
    'a default scope includes': {
      code: `const review = await Review.findByPk(1); return review.book.id;`,
      gives: 1,
    },
    'an unscoped query does not': {
      code: `const review = await Review.unscoped().findByPk(1); return review.book.id;`,
      says: 'error collection-not-loaded',
      throws: /TypeError/,
    },
    '$get does not set the property': {
      code: `const author = await Author.findByPk(1); await author.$get('books'); return author.books.length;`,
      says: 'error collection-not-loaded',
      throws: /TypeError/,
    },
    'a push is not saved': {
      code: `const author = await Author.findByPk(1, { include: [Book] }); author.books.push(await Book.findByPk(2)); await author.save();`,
      says: 'error inverse-side-write',
      leaves: [BOOKS_OF_FIRST, 1],
    },
    'an assignment is not saved': {
      code: `const book = await Book.findByPk(2); book.author = await Author.findByPk(1); await book.save();`,
      says: 'error inverse-side-write',
      leaves: [BOOKS_OF_FIRST, 1],
    },
    'an assignment with its key is saved': {
      code: `const book = await Book.findByPk(2); book.author = await Author.findByPk(1); book.authorId = 1; await book.save();`,
      leaves: [BOOKS_OF_FIRST, 2],
    },
    ...unknownNames({
      include: `Author.findAll({ include: [{ model: Book, include: ['revews'] }] })`,
      where: `Author.findAll({ where: { nme: '' } })`,
      attributes: `Author.findAll({ attributes: ['nme'] })`,
      order: `Author.findAll({ order: [['nme', 'ASC']] })`,
      'an included model': `Author.findAll({ include: [Review] })`,
      "$get's options": `(await Author.findByPk(1)).$get('books', { where: { titel: '' } })`,
      scope: `Author.scope('withBoks').findAll()`,
      $get: `(await Author.findByPk(1)).$get('boks')`,
    }),
    'the key of a whole condition is ignored': {
      code: `return Book.count({ where: { nme: Book.sequelize.where(Book.sequelize.col('id'), 1) } });`,
      gives: 1,
    },
    "where takes a column's name": { code: `return Book.count({ where: { isbn_code: 'i' } });`, gives: 3 },
  }),
];

function on(stacks, claims) {
  return stacks.flatMap((stack) =>
    Object.entries(claims).map(([name, claim]) => ({ stack, name, ...claim })),
  );
}

function failing(queries, words, says) {
  return Object.fromEntries(
    Object.entries(queries).map(([name, query]) => [
      `${words} ${name}`,
      { code: `return ${query};`, says, throws: /./ },
    ]),
  );
}

function unknownNames(queries) {
  return failing(queries, 'an unknown name throws in', 'error unknown-field');
}

function removed(queries) {
  return failing(queries, 'it no longer has', 'error deprecated-api');
}
