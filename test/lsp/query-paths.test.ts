import { describe, expect, test } from 'vitest';
import { openEditor } from './editor';
import { filesOf, mikroOrm, sequelize, typeorm } from './entities';

const [LIST, DEPOT, HAUL] = ['src/list.ts', 'src/depot.ts', 'src/haul.ts'];
const ORMS = {
  typeorm: [typeorm, `import type { Repository } from 'typeorm';`, 'depots: Repository<Depot>'],
  'mikro-orm': [mikroOrm, `import type { EntityManager } from '@mikro-orm/core';`, 'em: EntityManager'],
  sequelize: [sequelize, '', ''],
};

function serviceOf(orm, query) {
  const [, imports, parameters] = ORMS[orm];
  return `${imports}\nimport { Depot } from './depot';\n\nexport async function list(${parameters}) {\n  await ${query}\n  return 1;\n}\n`;
}

const COMPLETIONS = {
  typeorm: [
    [`depots.find({ relations: { ¦ } });`, ['departures']],
    [`depots.find({ relations: { departures: { or¦ } } });`, ['origin']],
    [`depots.find({ relations: { ¦`, ['departures']],
    [`depots.find({ where: { ¦ } });`, ['id', 'name', 'departures']],
    [`depots.createQueryBuilder('d').leftJoin('d.¦', 'h');`, ['departures']],
    [`depots.createQueryBuilder('d').leftJoin('d.¦`, ['departures']],
    [`depots.find({ comment: '¦' });`, []],
    [`console.log('¦`, []],
  ],
  'mikro-orm': [
    [`em.find(Depot, {}, { populate: ['¦'] });`, ['departures']],
    [`em.find(Depot, {}, { populate: ['departures.¦'] });`, ['origin']],
    [`em.find(Depot, {}, { populate: ['departures.or¦`, ['origin']],
    [`em.find(Depot, {}, { populate: ['departures.¦']`, ['origin']],
  ],
  sequelize: [
    [`Depot.findAll({ include: ['¦'] });`, ['departures']],
    [`Depot.findAll({ include: [{ association: '¦`, ['departures']],
  ],
};

test.each(Object.entries(COMPLETIONS))(
  '%s: paths in queries are completed, half typed too',
  async (orm, cases) => {
    const editor = await openEditor(filesOf(ORMS[orm][0]), { orm });
    for (const [query, labels] of cases) {
      await editor.type(LIST, serviceOf(orm, query), { wait: false });
      const items = await editor.request('textDocument/completion', editor.at(LIST));
      expect
        .soft(
          items.map(({ label }) => label),
          query,
        )
        .toEqual(labels);
    }
  },
);

test.each([
  ['typeorm', `depots.find({ relations: { departures: { «origin»: true } } });`],
  [
    'typeorm',
    `depots.createQueryBuilder('d').leftJoin('d.departures', 'h').leftJoin('h.«origin»', 'origin').getMany();`,
  ],
  ['mikro-orm', `em.find(Depot, {}, { populate: ['departures.«origin».departures'] });`],
  ['sequelize', `Depot.findAll({ include: [{ association: 'departures', include: ['«origin»'] }] });`],
])('%s: a name in %s leads to its relation, and is renamed with it', async (orm, query) => {
  const { depot, haul } = ORMS[orm][0];
  const files = {
    [DEPOT]: depot(),
    [HAUL]: haul().replace(/origin(?=[!:])/, '«origin»'),
    [LIST]: serviceOf(orm, query),
  };
  const editor = await openEditor(files, { orm, initializationOptions: { mergesRenames: true } });
  expect(await editor.request('textDocument/definition', editor.at(LIST))).toMatchObject([
    { targetUri: editor.uri(HAUL), targetSelectionRange: editor.marked(HAUL)[0].range },
  ]);
  await editor.apply(await editor.request('textDocument/rename', { ...editor.at(HAUL), newName: 'source' }));
  expect(editor.text(LIST)).toBe(files[LIST].replace('«origin»', 'source'));
  expect(editor.problems()).toEqual([]);
});

test('a shorthand key keeps its value', async () => {
  const editor = await openEditor(
    { ...filesOf(typeorm), [LIST]: serviceOf('typeorm', 'depots.findBy({ ¦name });') },
    { initializationOptions: { mergesRenames: true } },
  );
  await editor.apply(await editor.request('textDocument/rename', { ...editor.at(LIST), newName: 'title' }));
  expect(editor.text(LIST)).toContain('findBy({ title: name })');
  expect(editor.text(DEPOT)).toContain('title!: string');
});

describe("a project's own finder", () => {
  const FINDER = {
    'src/connection.ts': `import type { DataSource, EntityTarget, FindOneOptions } from 'typeorm';
export class Connection {
  constructor(private readonly source: DataSource) {}
  async getOrThrow<T>(type: EntityTarget<T>, id: number, options: FindOneOptions<T> & { retries?: string[] } = {}) {
    const { retries, ...rest } = options;
    const row = await this.source.getRepository(type).findOne({ ...rest, where: { id } });
    if (!row) throw new Error('None');
    return row;
  }
}
`,
  };
  const callerOf = (options) => `import type { Connection } from './connection';
import { Depot } from './depot';

export async function list(connection: Connection) {
  await connection.getOrThrow(Depot, 1, ${options}
  return 1;
}
`;

  test('has its paths completed, half typed too', async () => {
    const editor = await openEditor({ ...filesOf(typeorm), ...FINDER });
    for (const [options, labels] of [
      [`{ relations: { ¦ } });`, ['departures']],
      [`{ relations: ['departures.¦'] });`, ['origin']],
      [`{ relations: ['departures.or¦`, ['origin']],
      [`{ retries: ['¦'] });`, []],
    ]) {
      await editor.type(LIST, callerOf(options), { wait: false });
      const items = await editor.request('textDocument/completion', editor.at(LIST));
      expect
        .soft(
          items.map(({ label }) => label),
          options,
        )
        .toEqual(labels);
    }
  });

  test('has paths that lead to their relation, and are renamed with it', async () => {
    const files = {
      ...FINDER,
      [DEPOT]: typeorm.depot(),
      [HAUL]: typeorm.haul().replace(/origin(?=[!:])/, '«origin»'),
      [LIST]: callerOf(`{ relations: ['departures.«origin»'], retries: ['departures.origin'] });`),
    };
    const editor = await openEditor(files, { initializationOptions: { mergesRenames: true } });
    expect(await editor.request('textDocument/definition', editor.at(LIST))).toMatchObject([
      { targetUri: editor.uri(HAUL), targetSelectionRange: editor.marked(HAUL)[0].range },
    ]);
    await editor.apply(
      await editor.request('textDocument/rename', { ...editor.at(HAUL), newName: 'source' }),
    );
    expect(editor.text(LIST)).toBe(files[LIST].replace('«origin»', 'source'));
  });
});
