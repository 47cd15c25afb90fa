import { test } from 'vitest';
import { casesOf, expectInFile } from './models';

// Which expressions are known to run queries. A misspelt name is the probe: it is reported only where they are.

const RULE = 'unknown-field';
const BAD = `{ where: { «nme»: '' } }`;
const QUIET = `{ where: { nme: '' } }`;
const NEST = `import { InjectRepository } from '@nestjs/typeorm';`;

const OTHERS = {
  'src/db.ts': `import { DataSource, Repository, type EntityManager } from 'typeorm'; import { Author } from './models';
    export const source = new DataSource({});
    export const authors = source.getRepository(Author);
    export const extended = source.getRepository(Author).extend({});
    export let manager: EntityManager;
    export function connect(): Promise<DataSource> {}
    export class AuthorRepository extends Repository<Author> {}
    export class Picky extends Repository<Author> { findOne(query) {} }
    export class Crud<T> { constructor(protected rows: Repository<T>) {} }
    export class Audited<T> extends Crud<T> {}
    export interface Base { store: DataSource }
    export interface Context extends Base { repos: { authors: Repository<Author> } }
    export type Authors = Repository<Author>;
    export class Cache { findOne(...args) {} }`,
};
const DB = `import * as db from './db'; import { source, authors, extended, manager, connect, AuthorRepository, Picky, Audited, Cache, type Context, type Authors } from './db';\n`;

test.each(
  Object.entries({
    'a constructor parameter': `class A { constructor(private r: Repository<Author>) {} f() { this.r.find(${BAD}); } }`,
    'an injected repository without a type': `${NEST} class A { constructor(@InjectRepository(Author) private r) {} f() { this.r.find(${BAD}); } }`,
    'a private field': `class A { #r: Repository<Author>; f() { this.#r.find(${BAD}); } }`,
    'a field with an initialiser': `class A { r = source.getRepository(Author); f() { this.r.find(${BAD}); } }`,
    'a field that the constructor assigns': `class A { r; constructor(s: DataSource) { this.r = s.getRepository(Author); } f() { this.r.find(${BAD}); } }`,
    'a getter': `class A { get r() { return source.getRepository(Author); } f() { this.r.find(${BAD}); } }`,
    'a custom repository': `function f(r: AuthorRepository) { r.find(${BAD}); }`,
    'this in a custom repository': `class A extends Repository<Author> { f() { this.find(${BAD}); } }`,
    'super in a custom repository': `class A extends Repository<Author> { find() { return super.find(${BAD}); } }`,
    'this in an extension': `source.getRepository(Author).extend({ f() { return this.find(${BAD}); } });`,
    'a generic base class': `class A extends Audited<Author> { f() { this.rows.find(${BAD}); } }`,
    'an imported data source': `source.manager.find(Author, ${BAD});`,
    'an imported repository': `authors.find(${BAD}); extended.find(${BAD}); db.authors.find(${BAD});`,
    'an imported variable with a type': `manager.find(Author, ${BAD});`,
    "a function's declared result": `async function f() { (await connect()).manager.find(Author, ${BAD}); }`,
    "an interface's members": `function f({ store, repos }: Context) { store.manager.find(Author, ${BAD}); repos.authors.find(${BAD}); }`,
    'a type alias': `function f(r?: Authors | null) { r?.find(${BAD}); }`,
    'a transaction': `source.transaction('SERIALIZABLE', (m) => m.find(Author, ${BAD}));`,
    'a query runner': `const runner = source.createQueryRunner(); runner.manager.find(Author, ${BAD});`,
    'an entity by name': `manager.getRepository('Author').find(${BAD});`,
    'a wrapper of getRepository': `function f(c, ctx) { c.getRepository(ctx, Author).find(${BAD}); }`,
    'a function that wraps getRepository': `function f() { getRepository(Author).find(${BAD}); }`,
    'a custom repository by its class': `source.getCustomRepository(AuthorRepository).find(${BAD});`,
    'a repository within a transaction': `source.transaction((m) => m.withRepository(authors).find(${BAD}));`,
    'a field that takes a parameter': `class A { r; constructor(r: Repository<Author>) { this.r = r; } f() { this.r.find(${BAD}); } }`,
    'a getter for the entity': `class A { get entity(): Function { return Author; } f() { manager.find(this.entity, ${BAD}); } }`,
    'an untyped manager that is given an entity': `function f(ctx) { ctx.entityManager.find(Author, ${BAD}); }`,
    'an assertion': `function f(r) { (r as Repository<Author>).find(${BAD}); }`,
    'a container': `function f(app) { app.get(AuthorRepository).find(${BAD}); }`,
    'either of two managers': `function f(m?: EntityManager) { const r = m ? m.getRepository(Author) : authors; r.find(${BAD}); }`,
    'Active Record': `Author.find(${BAD});`,
    'a variable that a hook assigns': `let r: Repository<Author>; before(() => { r = make(); }); it('', () => r.find(${BAD}));`,

    'not: a method of the same name': `function f(c: Cache) { c.findOne(${QUIET}); c.findOne(Author, ${QUIET}); }`,
    'not: a cache that is called like a manager': `function f(manager: Cache) { manager.findOne(Author, ${QUIET}); }`,
    'not: an untyped value': `function f(repository) { repository.findOne(${QUIET}); repository.findOne(Author, ${QUIET}); }`,
    'not: a finder that is overridden': `function f(r: Picky) { r.findOne(${QUIET}); }`,
    'not: a name that is shadowed': `function f(Author, authors) { Author.find(${QUIET}); authors.find(${QUIET}); }`,
    'not: a repository of any entity': `function f<T>(r: Repository<T>) { r.find(${QUIET}); }`,
    'not: a type parameter with the name of an entity': `function f<Author>(r: Repository<Author>) { r.find(${QUIET}); }`,
    'not: either of two entities': `function f(b) { (b ? authors : source.getRepository(Book)).find({ where: { title: '' } }); }`,
  }),
)('typeorm: %s', (_, code) => expectInFile(RULE, 'typeorm', DB + code, OTHERS));

test.each(
  casesOf({
    'mikro-orm': {
      'a forked manager': `function f(em: EntityManager) { em.fork().transactional((tx) => tx.find(Author, { «nme»: '' })); }`,
      'a custom repository': `class A extends EntityRepository<Author> { f() { this.find({ «nme»: '' }); this.em.count(Book, { «nme»: '' }); } }`,
      'the ORM itself': `import { MikroORM } from '@mikro-orm/core'; const orm = await MikroORM.init(); const db = orm.em.fork(); db.findAll(Author, ${BAD});`,
      "the request's manager": `import { RequestContext } from '@mikro-orm/core'; RequestContext.getEntityManager().findAll(Author, ${BAD});`,
      'not: a static method': `Author.findAll(${QUIET});`,
    },
    sequelize: {
      'an injected model': `class A { constructor(@InjectModel(Author) private m: typeof Author) {} f() { this.m.findAll(${BAD}); } }`,
      'repository mode': `import { Sequelize } from 'sequelize-typescript'; new Sequelize({}).getRepository(Author).findAll(${BAD});`,
      'a scoped model': `Author.scope('withBooks').findOne(${BAD});`,
      'this in a static method': `import { Table, Model } from 'sequelize-typescript'; @Table class Shelf extends Model { static f() { return this.findAll(${BAD}); } }`,
      'not: a static that is overridden': `import { Table, Model } from 'sequelize-typescript'; @Table class Shelf extends Model { static findOne() {} } Shelf.findOne(${QUIET});`,
    },
  }),
)('%s: %s', (orm, _, code) => expectInFile(RULE, orm, code));
