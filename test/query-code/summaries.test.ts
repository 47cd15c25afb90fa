import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { defaultConfig } from '../../server/src/config/config';
import { Workspace } from '../../server/src/engine/workspace';
import { Trees } from '../../server/src/query-code/project/trees';
import { QueryCodeIndex } from '../../server/src/query-code/query-code-index';
import { project } from '../support/project';
import { inFunction, projectOf } from './models';

const IN_QUERY_CODE = /^(?:query-in-|collection-not-loaded)/;
const findingsOf = (workspace) => workspace.check().findings.filter(({ rule }) => IN_QUERY_CODE.test(rule));

describe('a summary describes', () => {
  const queriesOf = (orm, body) => {
    const { workspace } = project(projectOf(orm, { app: inFunction(orm, body) }), { orm });
    const { functions } = new QueryCodeIndex(workspace.program(), new Trees()).read(
      workspace.graph(),
      () => true,
    );
    return functions.flatMap(({ steps }) => steps.filter(({ kind }) => kind === 'query'));
  };

  test("a finder's conditions, loads, paging and guards, in terms of the parameters", () => {
    const body = `if (input.deep) await em.find(Book, { where: { id, title: In(ids) }, relations: { author: true }, take: 5 });`;
    const [query] = queriesOf('typeorm', body);
    expect(query).toMatchObject({
      does: 'find',
      entity: expect.stringMatching(/#Book$/),
      conditions: { equal: ['id'], other: ['title'] },
      loads: ['author'],
      paging: ['take'],
      isAwaited: true,
      causes: ['argument 0', 'argument 1', 'argument 2'],
      guards: [{ test: { kind: 'truthy', value: { kind: 'argument', position: 3, path: ['deep'] } } }],
    });
    expect(query.clauses[0].args[0].entries[0][1].entries[0]).toMatchObject([
      'id',
      { kind: 'argument', position: 1 },
    ]);
  });

  test("a builder's calls in their order, each with its guards", () => {
    const body = `const query = em.createQueryBuilder(Author, 'a').leftJoin('a.books', 'b').where('a.id = :id', { id });
      if (input) query.orWhere('b.id = 1'); return query.limit(4).getMany();`;
    const [{ clauses, joins, paging }] = queriesOf('typeorm', body);
    expect(clauses.map(({ name, guards }) => `${name} ${guards.length}`)).toEqual([
      'createQueryBuilder 0',
      'leftJoin 0',
      'where 0',
      'orWhere 1',
      'limit 0',
      'getMany 0',
    ]);
    expect([joins, paging]).toEqual([['books'], ['limit']]);
  });

  test.each([
    [
      'typeorm',
      `await em.transaction(async (inner) => { await inner.delete(Book, id); em.delete(Book, id); });`,
    ],
    [
      'sequelize',
      `await Book.sequelize.transaction(async (transaction) => { await Book.destroy({ where: { id }, transaction }); Book.destroy({ where: { id } }); });`,
    ],
  ])("which of %s's writes have the transaction around them, and are awaited", (orm, body) => {
    const writes = queriesOf(orm, body).filter(({ does }) => does === 'write');
    expect(
      writes.map(({ guards, hasTransaction, isAwaited }) => [
        guards[0].kind,
        hasTransaction === true,
        isAwaited,
      ]),
    ).toEqual([
      ['transaction', true, true],
      ['transaction', false, false],
    ]);
  });
});

describe('after edits', () => {
  const FIND = (options) => `(await em.findOneOrFail(Author, ${options}))`;
  const VERSIONS = {
    a: [
      `export async function a(em: EntityManager, id) { return ${FIND('{ where: { id } }')}; }`,
      `\n\nexport async function a(em: EntityManager, id) { return ${FIND('{ where: { id }, relations: { books: true } }')}; }`,
      `export async function a(em, id) { return id; }`,
      `import { c } from './c'; export async function a(em: EntityManager, id) { await c(em, [id]); return ${FIND('{ where: { id } }')}; }`,
      `import { b } from './b'; export async function a(em: EntityManager, id) { const known = await b(em, id); return known ?? ${FIND('{}')}; }`,
    ],
    b: [
      `import { a } from './a'; export const b = (em, id) => a(em, id);`,
      `import { a } from './a'; export const b = async (em, id) => { const row = await a(em, id); row.books = []; return row; };`,
      `import type { Port } from './port'; declare const port: Port; export const b = (em, id) => port.one(em, id);`,
      '',
    ],
    c: [
      `import { b } from './b'; import { show } from './show'; export async function c(em, ids) { for (const id of ids) show(await b(em, id)); }`,
      `import { b } from './b'; export async function c(em, [id]) { return (await b(em, id)).books.length; }`,
    ],
    show: [
      `export const show = (author) => author.books.length;`,
      `\nexport const show = (author) => author.name;`,
    ],
    port: [`export interface Port { one(em, id): Promise<unknown> }`],
    first: [
      '',
      `import type { Port } from './port'; export class First implements Port { async one(em: EntityManager, id) { return ${FIND('{ where: { id } }')}; } }`,
    ],
    second: [
      '',
      `import type { Port } from './port'; export class Second implements Port { async one() {} }`,
    ],
  };
  const INITIAL = projectOf(
    'typeorm',
    Object.fromEntries(Object.entries(VERSIONS).map(([name, [code]]) => [name, code])),
  );
  const textOf = (name, code) => projectOf('typeorm', { [name]: code })[`src/${name}.ts`];

  test("a workspace says of a callee's callers what a fresh one would, cycles included", () => {
    const edit = fc.constantFrom(
      ...Object.entries(VERSIONS).flatMap(([name, all]) => all.map((code) => [name, code])),
    );
    const outcomes = new Set();
    const property = fc.property(
      fc.array(fc.tuple(edit, fc.boolean()), { minLength: 2, maxLength: 10 }),
      (steps) => {
        const { workspace, root, path, write } = project(INITIAL);
        workspace.check();
        for (const [[name, code], isChecked] of steps) {
          write(`src/${name}.ts`, textOf(name, code));
          workspace.pathChanged(path(`src/${name}.ts`));
          // Asking about one file summarises in another order.
          if (!isChecked) workspace.pathMentions(path(`src/${name}.ts`));
          else
            expect(findingsOf(workspace)).toEqual(findingsOf(new Workspace(root, () => defaultConfig(root))));
          if (isChecked)
            outcomes.add(
              findingsOf(workspace)
                .map(({ rule }) => rule)
                .sort()
                .join(),
            );
        }
      },
    );
    fc.assert(property, { seed: 12, numRuns: 60 });
    expect([...outcomes].sort()).toEqual([
      '',
      'collection-not-loaded',
      'collection-not-loaded,query-in-loop',
      'query-in-loop',
    ]);
  });

  test('an implementation comes within reach once it is async', () => {
    const implementation = (modifier) =>
      projectOf('typeorm', {
        sql: `import type { Store } from './port'; import { one } from './one'; export class Sql implements Store { ${modifier} get(id) { return one(id); } }`,
      });
    const { workspace, path } = project({
      ...implementation(''),
      ...projectOf('typeorm', {
        port: `export interface Store { get(id: number): unknown; }`,
        one: `export const one = (id) => Author.findBy({ id });`,
        app: `import type { Store } from './port'; export async function all(store: Store, ids) { for (const id of ids) await store.get(id); }`,
      }),
    });
    workspace.check();
    workspace.setText(path('src/sql.ts'), implementation('async')['src/sql.ts']);
    expect(findingsOf(workspace)).toMatchObject([{ rule: 'query-in-loop' }]);
  });

  test("a caller is walked again only if its callee's contract has changed", () => {
    const { workspace, path } = project(INITIAL);
    const index = new QueryCodeIndex(workspace.program(), new Trees());
    const callerAfter = (code) => {
      workspace.setText(path('src/a.ts'), textOf('a', code));
      workspace.graph();
      index.edited(path('src/a.ts'));
      return index.read(workspace.graph(), () => true).functions.find(({ name }) => name === 'c');
    };
    const before = callerAfter(VERSIONS.a[0]);
    expect(before).toBeDefined();
    expect(callerAfter(`// Moved.\nfunction other() {}\n${VERSIONS.a[0]}`)).toBe(before);
    expect(callerAfter(VERSIONS.a[1])).not.toBe(before);
  });
});

describe('a large call graph', () => {
  const LEAF = `(em: EntityManager, id) { return em.findOneByOrFail(Author, { id }); }`;
  const CALLER = `export async function run(em, ids) { for (const id of ids) (await f0(em, id)).books.length; }`;
  const link = (at) => `export function f${at}(em, id) { return f${at + 1}(em, id); }`;
  const times = (length, make) => Array.from({ length }, (_, at) => make(at));
  const rulesOf = (files) => {
    const { workspace } = project(projectOf('typeorm', files));
    const rules = findingsOf(workspace).map(({ rule }) => rule);
    expect(workspace.check().notices).toEqual([]);
    return rules.sort();
  };

  test('1,000 calls deep in one file', () => {
    const app = `${CALLER}\n${times(1000, link).join('\n')}\nfunction f1000${LEAF}`;
    expect(rulesOf({ app })).toEqual(['collection-not-loaded', 'query-in-loop']);
  });

  test('1,000 calls deep, a file for each', () => {
    const chain = times(1000, (at) => [`f${at}`, `import { f${at + 1} } from './f${at + 1}'; ${link(at)}`]);
    const files = {
      ...Object.fromEntries(chain),
      f1000: `export function f1000${LEAF}`,
      app: `import { f0 } from './f0'; ${CALLER}`,
    };
    expect(rulesOf(files)).toEqual(['collection-not-loaded', 'query-in-loop']);
  });

  test('a cycle of 1,000 functions, each of which calls the next twice', () => {
    const step = (at) =>
      `async function f${at}(em, id) { await f${(at + 1) % 1000}(em, id); ${at === 700 ? 'await leaf(em, id);' : ''} return f${(at + 1) % 1000}(em, id); }`;
    expect(rulesOf({ app: `${CALLER}\n${times(1000, step).join('\n')}\nfunction leaf${LEAF}` })).toEqual([
      'query-in-loop',
    ]);
  });

  test('a chain that mixes the arguments that tell its entity', () => {
    const mix = (at) => `function f${at}(a, b, id) { return f${at + 1}(pick(a, b), pick(b, a), id); }`;
    const app = `export async function run(a, b, ids) { for (const id of ids) await f0(a, b, id); }
      ${times(60, mix).join('\n')} function f60(em: EntityManager, kind, id) { return em.getRepository(kind).findBy({ id }); }`;
    expect(rulesOf({ app })).toEqual(['query-in-loop']);
  });

  test('10,000 callers', () => {
    const callers = times(
      10_000,
      (at) => `export async function run${at}(em, ids) { for (const id of ids) await f0(em, id); }`,
    );
    expect(
      rulesOf({
        leaf: `export function f0${LEAF}`,
        app: `import { f0 } from './leaf';\n${callers.join('\n')}`,
      }),
    ).toHaveLength(10_000);
  });
});
