import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { qualified, quote } from '../../server/src/database/names';
import { readCatalog } from '../../server/src/database/read-catalog';
import { ormlens } from '../support/cli';
import { COMPILER_OPTIONS, project } from '../support/project';
import { nodeFor, ORM_STACKS, scratchIn } from '../support/stacks';
import { brief, scratchDatabase } from './support';

const ORMS = { 'typeorm-1': 'typeorm', 'mikro-orm-6': 'mikro-orm' };

function sourceFor(stack) {
  const source = readFileSync(
    new URL(`fixtures/${stack.replace(/-[\d.]+$/, '')}.ts`, import.meta.url),
    'utf8',
  );
  return stack === 'mikro-orm-7' ? source.replace('@mikro-orm/core', '@mikro-orm/decorators/legacy') : source;
}

/** Has the real ORM create the schema. */
function createSchema(stack, source, url) {
  const { outputText } = ts.transpileModule(source, {
    compilerOptions: { ...COMPILER_OPTIONS, module: 'esnext' },
  });
  const { root, remove } = scratchIn(stack, {
    'main.mjs': `${outputText}\nawait createSchema(process.argv[2]);`,
  });
  try {
    execFileSync(nodeFor(stack), ['main.mjs', url], { cwd: root });
  } finally {
    remove();
  }
}

const DRIFTS = [
  ['a missing table', 'alter table haul rename to hauled', 'error Haul table', 'Haul'],
  [
    'a missing table in a schema',
    'alter table "Billing"."order" set schema public',
    'error Invoice table',
    'Invoice',
  ],
  ['a missing column', 'alter table depot drop capacity', 'error Depot.capacity column', 'capacity'],
  ['a column in another case', 'alter table depot rename note to "Note"', 'error Depot.note column', 'note'],
  ['another type', 'alter table depot alter capacity type text', 'error Depot.capacity type', 'capacity'],
  ['a like type', 'alter table depot alter note type varchar(9)', 'warning Depot.note type', 'note'],
  ['another length', 'alter table depot alter code type varchar(13)', 'warning Depot.code type', 'code'],
  ['another scale', 'alter table haul alter price type numeric(9,3)', 'warning Haul.price type', 'price'],
  ['no array', 'alter table haul alter seals type varchar(8)', 'error Haul.seals type', 'seals'],
  [
    'a nullable column',
    'alter table depot alter capacity drop not null',
    'warning Depot.capacity nullability',
    'capacity',
  ],
  ['a required column', 'alter table depot alter note set not null', 'error Depot.note nullability', 'note'],
];

/** What the mappings do not say, or the readers cannot tell, so that changing it goes unreported. */
const UNSEEN = {
  typeorm: [],
  'mikro-orm': ['order_tags.id'],
  sequelize: ['Neighbours.made_at', 'Neighbours.updated_at'],
};

describe.each(ORM_STACKS)('a schema that %s created', (stack) => {
  const source = sourceFor(stack);
  const open = () => project({ 'src/entities.ts': source }, { orm: ORMS[stack] ?? stack });
  let database;
  let tables;
  beforeAll(async () => {
    database = await scratchDatabase();
    await database.query('create schema "Billing"');
    createSchema(stack, source, database.url);
    const { schemas } = await readCatalog(database.query);
    tables = [...schemas.values()].flatMap((each) => [...each.values()]);
    tables = tables.filter(({ name, hasConstraints }) => hasConstraints && name !== 'typeorm_metadata');
  });
  afterAll(() => database.close());

  test('gives no drift', () => {
    const { status, json } = ormlens(['db', '--url', database.url, '--format', 'json'], { cwd: open().root });
    expect(json.findings.filter(({ rule }) => rule === 'schema-drift')).toEqual([]);
    expect(json.summary.tables).toBeGreaterThanOrEqual(tables.length);
    expect(status).toBe(0);
  });

  test.each(DRIFTS)('gives one finding for %s', async (_, sql, expected, token) => {
    const { workspace } = open();
    const result = await database.check(workspace, sql);
    expect(brief(result)).toEqual([expected]);
    const { file, line, column, endColumn } = result.findings.find(({ rule }) => rule === 'schema-drift');
    expect(
      workspace
        .text(file)
        .line(line)
        .slice(column - 1, endColumn - 1),
    ).toBe(token);
  });

  test('gives one finding for another delete rule', async () => {
    const { name } = tables
      .find(({ name }) => name === 'haul')
      .foreignKeys.find(({ columns }) => columns[0] === 'origin_id');
    const sql = `alter table haul drop constraint ${quote(name)}, add foreign key (origin_id) references depot`;
    expect(brief(await database.check(open().workspace, sql))).toEqual(['error Haul.origin delete rule']);
  });

  test('gives one finding for the loss of any table, column, foreign key or unique constraint', async () => {
    const { workspace } = open();
    const unseen = [];
    for (const [label, sql, words] of tables.flatMap(lossesOf)) {
      const drift = (await database.check(workspace, sql)).findings.filter(
        ({ rule }) => rule === 'schema-drift',
      );
      if (drift.length === 0) unseen.push(label);
      else
        expect
          .soft(
            drift.map(({ message }) => message),
            label,
          )
          .toEqual([expect.stringMatching(words)]);
    }
    expect(unseen).toEqual(UNSEEN[stack.replace(/-[\d.]+$/, '')]);
  });

  test('has every key indexed once the suggested statements have run', async () => {
    const { workspace } = open();
    const { findings } = await database.check(workspace);
    const statements = findings.flatMap(({ message }) => /CREATE INDEX .*;$/.exec(message) ?? []);
    expect(statements.length).toBeGreaterThan(3);
    expect((await database.check(workspace, statements.join(''))).findings).toEqual([]);
  });

  function lossesOf(table) {
    const alter = `alter table ${qualified(table)}`;
    const isReferenced = ({ primary, keys }) => primary || keys[0].column === 'code';
    const drop = ({ name }) =>
      `${alter} drop constraint if exists ${quote(name)}; drop index if exists ${qualified({ ...table, name })}`;
    return [
      [table.name, `drop table ${qualified(table)} cascade`, /maps the (join )?table .* missing/],
      ...[...table.columns.keys()].map((name) => [
        `${table.name}.${name}`,
        `${alter} rename ${quote(name)} to gone`,
        /maps the column .* missing/,
      ]),
      ...table.foreignKeys.map((key) => [
        `${table.name} key ${key.columns}`,
        drop(key),
        /declares a foreign key .* missing/,
      ]),
      ...table.indexes
        .filter((index) => index.unique && !isReferenced(index))
        .map((index) => [
          `${table.name} unique ${index.keys.map(({ column }) => column)}`,
          drop(index),
          /declares a unique constraint .* missing/,
        ]),
    ];
  }
});
