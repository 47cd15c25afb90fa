import { describe, expect, test } from 'vitest';
import { unmark } from '../support/marks';
import { project } from '../support/project';
import { casesOf, expectInBody, expectInFile, filesOf, inFunction } from './models';

describe('unknown-field', () => {
  test.each(
    casesOf({
      typeorm: {
        'each alternative': `em.find(Book, { where: [{ title: '' }, { «titel»: '' }], relations: id ? ['«autor»'] : ['author.«boks»'] });`,
        'a spread constant': `const where = { «titel»: '' }; em.find(Book, { where: { ...where, ...input, id } });`,
        'an alias that is joined later': `em.createQueryBuilder(Book, 'b').select(['b.id', 'a.«nme»']).leftJoin('b.author', 'a', 'a.«emal» = b.title');`,
        'a template': 'em.createQueryBuilder(Book, "b").where(`b.«titel» = ${id} AND b.is${input} = 1`);',
        'a quote or a comment around a placeholder':
          "em.createQueryBuilder(Book, \"b\").where(`b.title = '${id} b.gone' AND b.«titel» = '${id}' /* ${id} b.old */ AND ${input}b.other = 1`);",
        'keys that are switched off': `em.find(Book, { select: { gone: false, old: undefined, «titel»: true }, order: { gone: undefined }, relations: { «autor»: false }, where: { «gone»: false } });`,
        'not: a value': `em.find(Book, { where: { title: 'nme', author: input, id: In(ids) } });`,
        "not: a key's column": `em.createQueryBuilder(Book, 'b').where('b.authorId = 1 AND "b"."anything" = 1');`,
        'not: text, a parameter or a table': `em.createQueryBuilder(Book, 'b').where("title = 'b.nme' AND other.nme = 1").leftJoin('audit', 'x');`,
        'not: a subquery': `em.createQueryBuilder(Book, 'b').where('EXISTS (SELECT 1 FROM bin b WHERE b.size = 1)');`,
      },
      'mikro-orm': {
        operators: `em.find(Author, { $or: [{ «nme»: '' }], books: { $some: { «titel»: { $ne: '' } } } });`,
        'em.populate': `em.populate(await em.find(Author, {}), ['books.«revews»']);`,
        'filters as an object': `em.find(Book, {}, { filters: { titled: false, «titld»: true } });`,
        'not: wildcards and references': `em.find(Author, {}, { populate: ['*', '$infer', 'books:ref', 'name'], fields: ['*', 'books.*'] });`,
        'not: keys': `em.find(Author, ['a', 'b']); em.findOne(Author, 'nme'); em.find(Book, { author: 'nme' });`,
        'not: a filter that is added in code': `em.addFilter('tenant', {}); em.find(Book, {}, { filters: ['tenant'] });`,
      },
      sequelize: {
        'an alias and its condition': `Author.findAll({ include: [{ model: Book, as: '«boks»' }, { model: Book, where: { [Op.or]: [{ «titel»: '' }] } }] });`,
        'a scope with arguments': `Author.scope(['defaultScope', { method: ['«withBoks»', 1] }]).findAll();`,
        'not: a nested column or a computed one': `Author.findAll({ where: { '$books.title$': '' }, attributes: ['id', [input, 'n']], order: [['n', 'ASC']] });`,
        'not: an order through a model': `Author.findAll({ order: [[Book, 'title', 'ASC'], ['books', 'title', 'ASC']] });`,
        "not: a column after its table's alias": `Author.findAll({ attributes: ['Author.name', 'books.«titel»'], include: [Book] });`,
        'not: an order by what spread options may select': `Author.findAll({ ...input, order: [['total', 'ASC']] });`,
        'not: a singular': `(await Author.findByPk(id)).$create('book', {});`,
        'not: an association that is added in code': `Author.hasMany(Review, { as: 'reviews' }); Author.findAll({ include: 'reviews' });`,
      },
    }),
  )('%s: %s', (orm, _, body) => expectInBody('unknown-field', orm, body));

  test('suggests the nearest name, and goes through embeddables', () => {
    const code = `import { Entity, Column, PrimaryColumn } from 'typeorm'; class Address { @Column() street!: string }
      @Entity() class Shop { @PrimaryColumn() id!: number; @Column(() => Address) address!: Address }
      function run(em: EntityManager) { em.findBy(Shop, { address: { «stret»: '' } }); }`;
    const [{ message, fixes }] = expectInFile('unknown-field', 'typeorm', code);
    expect(message).toBe(
      'where names address.stret, which Shop does not map, so the query will throw. Did you mean street?',
    );
    expect(fixes[0].changes).toMatchObject([{ kind: 'rename', name: 'street' }]);
  });
});

describe('deprecated-api', () => {
  test('each use of what is gone is an error', () => {
    const body = `em.find(Book, { «relations»: ['author'], «select»: ['id'], order: { id: 'ASC' }, where: [] }); em.«findByIds»(Book, ids);`;
    const [first] = expectInBody('deprecated-api', 'typeorm', body);
    expect(first).toMatchObject({
      severity: 'error',
      fixes: [{ safe: true, changes: [{ kind: 'list-to-object' }] }],
    });
    expectInFile(
      'deprecated-api',
      'typeorm',
      `import { getManager } from 'typeorm'; «getManager»().find(Book);`,
    );
  });

  test('what a patch to the ORM touches is left alone', () => {
    const patch = `diff --git a/node_modules/typeorm/a.js b/node_modules/typeorm/a.js\n-  reject(options.relations);\n`;
    const body = `em.find(Book, { relations: ['author'], «select»: ['id'] });`;
    expectInBody('deprecated-api', 'typeorm', body, { 'patches/typeorm+1.0.0.patch': patch });
  });

  test('what goes in the next version is noted once per file', () => {
    const body = `em.find(Book, { «relations»: ['author'], select: ['id'] }); em.findByIds(Book, ids);`;
    expect(expectInBody('deprecated-api', 'typeorm-0.3', body)).toMatchObject([{ severity: 'info' }]);
  });

  test("a project's own method of a removed name is left alone", () => {
    expectInFile(
      'deprecated-api',
      'typeorm',
      `class Books extends Repository<Book> { findByIds(ids) {} f() { this.findByIds([]); } }`,
    );
  });
});

describe('deprecated-api on a repository with members of its own', () => {
  const check = (code, others) => expectInFile('deprecated-api', 'typeorm', code, others);

  test.each([
    [
      'an intersection',
      `interface Own { findOneById(id: number): Book } function f(books: Repository<Book> & Own) { books.findOneById(1); books.find({ «select»: ['id'] }); }`,
    ],
    [
      'an interface',
      `interface Books extends Repository<Book> { exist(): boolean } function f(books: Books) { books.exist(); }`,
    ],
    [
      'a finder of another part',
      `class Own { find(options) {} } function f(books: Repository<Book> & Own) { books.find({ select: ['id'] }); }`,
    ],
    [
      'extend',
      `function f(em: EntityManager) { const plain = em.getRepository(Book);
      const books = plain.extend({ findOneById(id) {}, first() { this.findOneById(1); this.«exist»(); } }).extend({});
      books.findOneById(1); books.«findByIds»([]); plain.«findOneById»(1); }`,
    ],
    [
      'extend by what is out of sight',
      `function f(em: EntityManager, own) { em.getRepository(Book).extend(own).findOneById(1); }`,
    ],
  ])('%s', (_, code) => check(code));

  test('extend in another file', () => {
    check(`import { bookRepo } from './books'; bookRepo.findOneById(1); bookRepo.«findByIds»([]);`, {
      'src/books.ts': `import { Book } from './models'; export const bookRepo = source.getRepository(Book).extend({ findOneById(id) {} }).extend({});`,
    });
  });

  test('MongoDB keeps findByIds alone', () => {
    check(`import { Entity, ObjectIdColumn } from 'typeorm'; @Entity() class Page { @ObjectIdColumn() id!: string }
      function f(em: EntityManager) { em.getRepository(Page).findByIds([]); em.«findOneById»(Page, 1); em.«findByIds»(Book, []); }`);
  });
});

describe('path mentions', () => {
  /** Each mention that holds the cursor, as `Entity prefix+name accepts`. */
  function mentionsAt(orm, body, close = true) {
    const marked = filesOf(orm, close ? inFunction(orm, body) : inFunction(orm, body).slice(0, -2));
    const { text, ranges } = unmark(marked['src/app.ts']);
    const { workspace, path } = project({ ...marked, 'src/app.ts': text }, { orm });
    return workspace
      .pathMentions(path('src/app.ts'))
      .filter(({ span }) => span.start <= ranges[0].start && ranges[0].start <= span.end)
      .map(({ entity, prefix, name, accepts }) => `${entity.split('#')[1]}.${prefix}${name} ${accepts}`);
  }

  test.each([
    ['typeorm', `em.find(Author, { relations: {¦} });`, 'Author. relation'],
    ['typeorm', `em.find(Author, { relations: { books: { reviews: true, ¦ } } });`, 'Book. relation'],
    ['typeorm', `em.find(Author, { relations: { bo¦ } });`, 'Author.bo relation'],
    ['typeorm', `em.find(Book, { order: { author: { na¦me: 'ASC' } } });`, 'Author.name member'],
    ['typeorm', `em.createQueryBuilder(Book, 'b').leftJoin('b.¦');`, 'Book. relation'],
    [
      'typeorm',
      `em.createQueryBuilder(Book, 'b').leftJoin('b.author', 'a').orderBy('a.¦');`,
      'Author. member',
    ],
    ['mikro-orm', `em.find(Author, {}, { populate: ['¦'] });`, 'Author. relation'],
    ['mikro-orm', `em.find(Author, {}, { populate: ['books.¦'] });`, 'Book. relation'],
    ['mikro-orm', `em.find(Author, {}, { populate: ['bo¦oks.reviews'] });`, 'Author.books relation'],
    ['sequelize', `Author.findAll({ include: [{ model: Book, include: ['¦'] }] });`, 'Book. relation'],
    ['sequelize', `(await Author.findByPk(id)).$get('bo¦oks');`, 'Author.books relation'],
  ])('%s: %s', (orm, body, expected) => expect(mentionsAt(orm, body)).toEqual([expected]));

  test('in a string that is not closed yet', () => {
    expect(mentionsAt('mikro-orm', `em.find(Author, {}, { populate: ['books.¦`, false)).toEqual([
      'Book. relation',
    ]);
  });

  test('a property that is read on a known entity is no path', () => {
    expect(mentionsAt('typeorm', `(await em.findOneBy(Author, {})).bo¦oks;`)).toEqual([]);
  });
});

test.each(
  casesOf({
    typeorm: {
      'a join that maps': `em.createQueryBuilder(Book, 'b').leftJoinAndMapOne('b.extra', 'b.«autor»', 'a');`,
      'not: a comment in SQL': `em.createQueryBuilder(Book, 'b').where('b.id = 1 /* b.gone */ -- b.old');`,
      'not: a deletion from another entity': `em.getRepository(Book).createQueryBuilder().delete().from(Author).where({ email: '' });`,
      'not: a name that is deleted first': `const where = { title: '', extra: 1 }; delete where.extra; em.findBy(Book, where);`,
    },
    'mikro-orm': {
      'a cursor, with or without a condition': `em.findByCursor(Book, { «titel»: '' }, { first: 1 }); em.findByCursor(Book, { first: 1, populate: ['«topic»'] });`,
    },
    sequelize: {
      'a model that is not associated': `Author.findAll({ include: [{ model: «Review» }] });`,
      'not: a model whose alias may be spread in': `Author.findAll({ include: [{ model: Review, ...input }] });`,
      'not: an include that one of two models has': `const include = []; if (id) include.push('reviews', Author); id ? Book.findAll({ include }) : Review.findAll({ include });`,
    },
  }),
)('%s: %s', (orm, _, body) => expectInBody('unknown-field', orm, body));

test('conditions in brackets are read', () => {
  const code = `import { Brackets } from 'typeorm';
    Author.createQueryBuilder('a').where(new Brackets((inner) => inner.where('a.«nme» = 1')));`;
  expectInFile('unknown-field', 'typeorm', code);
});
