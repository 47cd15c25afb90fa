import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readCatalog } from '../../server/src/database/read-catalog';
import { DEPENDENCIES, project } from '../support/project';
import { brief, sharedDatabase, typeorm } from './support';

const database = sharedDatabase();
const check = (source, sql) => database.check(project({ 'src/app.ts': typeorm(source) }).workspace, sql);
const drift = async (source, sql) => brief(await check(source, sql));
const entity = (name, members = '', options = '') =>
  `@Entity(${options}) export class ${name} { @PrimaryColumn() id!: number; ${members} }\n`;
const table = (name, columns) => `create table ${name} (id int primary key${columns ? `, ${columns}` : ''});`;

test("the rule's page is right", async () => {
  const page = readFileSync(new URL('../../docs/rules/schema-drift.md', import.meta.url), 'utf8');
  const [faulty, sql, corrected] = [...page.matchAll(/```\w+\n([^]*?)```/g)].map(([, code]) => code);
  const run = async (source) => brief(await database.check(project({ 'app.ts': source }).workspace, sql));
  expect(await run(faulty)).toEqual(['error Depot.postCode column']);
  expect(await run(corrected)).toEqual([]);
});

test('the catalog takes as many queries for 200 tables as for none', async () => {
  const countQueries = async () => {
    let count = 0;
    const { schemas } = await readCatalog((...args) => (count++, database.query(...args)));
    return [count, schemas.get('public')?.size ?? 0];
  };
  const before = await countQueries();
  await database.query(
    `begin; ${Array.from({ length: 200 }, (_, at) => table(`t${at}`, 'up int references t0')).join('')}`,
  );
  const after = await countQueries();
  await database.query('rollback');
  expect([before, after]).toEqual([
    [5, 0],
    [5, 200],
  ]);
});

test('a server that is too old is told so', async () => {
  const query = async (sql) => (await database.query(sql)).map((row) => ({ ...row, version: 100023 }));
  await expect(readCatalog(query)).rejects.toThrow('needs PostgreSQL 11 or later');
});

describe('types', () => {
  const SET_UP = `create domain code as varchar(8) not null; create domain depot_code as code;
    create type mood as enum ('ok'); create domain moods as mood[];`;
  test.each([
    ["{ type: 'varchar', length: 8 }", 'depot_code', []],
    ["{ type: 'varchar', length: 9 }", 'depot_code', ['warning']],
    ["'int'", 'depot_code', ['error']],
    ["'code' as any", 'depot_code', []],
    ["{ type: 'enum', enum: ['ok'] }", 'mood not null', []],
    ["{ type: 'enum', enum: ['ok'], array: true }", 'moods not null', []],
    ["{ type: 'enum', enum: ['ok'] }", 'text not null', ['warning']],
    ["{ type: 'enum', enum: ['ok'] }", 'int not null', ['error']],
    ["'mood' as any", 'mood not null', []],
    ["'int', { array: true }", 'int[][] not null', []],
    ["'int', { array: true }", 'text[] not null', ['error']],
    ["'int'", 'bigint not null', ['error']],
    ["'timestamp'", 'timestamptz not null', ['warning']],
    ["'timestamp', { precision: 6 }", 'timestamp not null', []],
    ["'timestamp', { precision: 3 }", 'timestamp not null', ['warning']],
    ["'decimal', { precision: 5 }", 'numeric(5) not null', []],
    ["'float', { precision: 10 }", 'float(10) not null', []],
    ["'point'", 'point not null', []],
    ["'geometry'", 'bytea not null', []],
    ['process.env.TYPE as any', 'bytea not null', []],
  ])('%s against %s gives %j', async (options, type, severities) => {
    const found = await drift(
      entity('Depot', `@Column(${options}) value!: any;`),
      SET_UP + table('depot', `value ${type}`),
    );
    expect(found).toEqual(severities.map((severity) => `${severity} Depot.value type`));
  });

  test('a column that differs in two ways gives both', async () => {
    expect(await drift(entity('Depot', '@Column() size!: number;'), table('depot', 'size text'))).toEqual([
      'error Depot.size type',
      'warning Depot.size nullability',
    ]);
  });

  test("a key may have its written type or its target's", async () => {
    const source = `@Entity() class Depot { @PrimaryColumn() id!: string; }
      ${entity('Haul', "@Column('text') depotId!: string; @ManyToOne(() => Depot) depot!: Depot;")}`;
    for (const type of ['text', 'varchar']) {
      const sql = `create table depot (id varchar primary key); ${table('haul', `"depotId" ${type} not null references depot`)}`;
      expect(await drift(source, sql)).toEqual([]);
    }
  });
});

describe('names', () => {
  test('the search path decides between tables of one name', async () => {
    const sql = `create schema app; ${table('app.depot')} ${table('public.depot', 'size int not null')}`;
    const source = entity('Depot', '@Column() size!: number;');
    expect(await drift(source, sql)).toEqual([]);
    expect(await drift(source, `${sql} set local search_path = app, public`)).toEqual([
      'error Depot.size column',
    ]);
  });

  test.each([
    ['public', 'public'],
    ['"A ""b"", c"', 'none, "A ""b"", c"'],
    ['app', 'APP,public'],
    ['scout', '"$user", public'],
  ])('the schema %s is on the path %s for a role that may not use it', async (schema, path) => {
    const sql = `create role scout; create schema if not exists ${schema}; ${table(`${schema}.depot`)}
      revoke all on schema ${schema} from public; set local role scout;
      select set_config('search_path', '${path}', true)`;
    expect(await drift(entity('Depot'), sql)).toEqual([]);
  });

  test("a schema that holds the tables is taken for the connection's", async () => {
    const result = await check(
      entity('A') + entity('B') + entity('C'),
      `create schema app; ${table('app.a')} ${table('app.b')}`,
    );
    expect(brief(result)).toEqual(['error C table']);
    expect(result.notices[0].message).toContain('taken from "app"');
  });

  test('a table that was created without quotes is missing, and named', async () => {
    const { findings } = await check(entity('Depot', '', "'Depots'"), table('Depots'));
    expect(findings.map(({ message }) => message)).toEqual([
      expect.stringContaining('It has "public"."depots"'),
    ]);
  });

  test('long names are cut short as PostgreSQL cuts them', async () => {
    const name = 'é'.repeat(40);
    expect(
      await drift(
        entity('Depot', '', `{ name: '${name}', schema: '${name}' }`),
        `create schema "${name}"; ${table(`"${name}"."${name}"`)}`,
      ),
    ).toEqual([]);
  });

  test('an ORM that does not quote has its names folded', async () => {
    const model = `import { Column, Model, Sequelize, Table } from 'sequelize-typescript';
      @Table({ timestamps: false }) export class Depot extends Model { @Column declare postCode: string; @Column declare ÄrgerNis: string; }\n`;
    const run = async (source) =>
      brief(
        await database.check(
          project({ 'app.ts': source }, { orm: 'sequelize' }).workspace,
          table('Depots', 'postCode varchar(255), ÄrgerNis varchar(255)'),
        ),
      );
    expect(await run(`${model} new Sequelize({ quoteIdentifiers: false });`)).toEqual([]);
    expect(await run(model)).toEqual(['error Depot table']);
  });

  test('names under a strategy that cannot be read are not compared', async () => {
    const result = await check(
      `${entity('Depot')} export const options = { namingStrategy: new (class {})() };`,
      '',
    );
    expect(result.findings).toEqual([]);
    expect(result.notices[0].message).toMatch(/set "naming".*Depot/);
  });
});

describe('places', () => {
  test('an inherited or embedded column is reported in each entity that lacks it', async () => {
    const source = `class Base { @Column() size!: number; } class Point { @Column() x!: number; }
      @Entity() class A extends Base { @PrimaryColumn() id!: number; @Column(() => Point) gate!: Point; }
      @Entity() class B extends Base { @PrimaryColumn() id!: number; }`;
    const { workspace } = project({ 'app.ts': typeorm(source) });
    const { findings } = await database.check(workspace, table('a') + table('b'));
    const token = ({ file, line, column, endColumn }) =>
      workspace
        .text(file)
        .line(line)
        .slice(column - 1, endColumn - 1);
    expect(findings.map((each) => [token(each), ...each.related.map(token)])).toEqual([
      ['A', 'size'],
      ['gate', 'x'],
      ['B', 'size'],
    ]);
  });
});

describe('tables that the ORM does not define', () => {
  const members = '@Column({ unique: true }) size!: number;';
  test.each(['view', 'materialized view'])('of a %s only the columns are compared', async (kind) => {
    expect(
      await drift(entity('Depot', members), `create ${kind} depot as select 1 as id, 2::bigint as size`),
    ).toEqual([]);
    expect(await drift(entity('Depot', members), `create ${kind} depot as select 1 as id`)).toEqual([
      'error Depot.size column',
    ]);
  });

  test('a missing view is reported', async () => {
    expect(
      await drift("@ViewEntity({ expression: 'select 1' }) class Load { @ViewColumn() id!: number; }", ''),
    ).toEqual(['error Load view']);
  });

  test('with synchronize: false only the columns are compared', async () => {
    const source = entity('Depot', members, '{ synchronize: false }');
    expect(await drift(source, table('depot', 'size text'))).toEqual([]);
    expect(await drift(source, table('depot'))).toEqual(['error Depot.size column']);
    expect((await check(source, '')).notices[0].message).toContain('"depot"');
  });
});

describe('constraints', () => {
  const unique = entity('Depot', '@Column({ unique: true }) code!: string;');
  const DEPOT = table('depot', 'code varchar not null, gone bool');
  test.each([
    ['(code)', true],
    ['(code desc) include (gone)', true],
    ['(lower(code))', true],
    ['(lower(trim(code)))', true],
    ['(md5(code))', true],
    ["(coalesce(code, ''))", true],
    ['(coalesce(code, id::text))', false],
    ["(nullif(code, ''))", false],
    ['(code) where code is not null', true],
    ['(lower(code)) where code is not null', true],
    ['(code) where code is not null and gone is not null', false],
    ['(code) where not gone', false],
    ['(code, gone)', false],
    ['((code || id))', false],
  ])('a unique index on %s counts: %s', async (keys, counts) => {
    expect(await drift(unique, `${DEPOT} create unique index on depot ${keys}`)).toEqual(
      counts ? [] : ['warning Depot unique (code)'],
    );
  });

  test('an index whose build failed does not count', async () => {
    await database.query(`${DEPOT} insert into depot values (1, 'a'), (2, 'a')`);
    await expect(database.query('create unique index concurrently broken on depot (code)')).rejects.toThrow();
    const { findings } = await check(unique, '');
    await database.query('drop table depot');
    expect(findings.map(({ message }) => message)).toEqual([
      expect.stringContaining('"broken" is marked invalid'),
    ]);
  });

  test('a one-to-one in a shared table may be unique per class', async () => {
    const source = `${entity('Depot')} @TableInheritance({ column: { type: 'varchar', name: 'kind' } }) ${entity('Craft')}
      @ChildEntity() class Barge extends Craft { @OneToOne(() => Depot) @JoinColumn() depot!: Depot; }`;
    const sql = table('depot') + table('craft', 'kind varchar not null, "depotId" int references depot');
    expect(await drift(source, sql)).toEqual(['warning Barge unique (depotId)']);
    expect(await drift(source, `${sql} alter table craft add unique (kind, "depotId")`)).toEqual([]);
  });

  test('a missing primary key is reported', async () => {
    expect(await drift(entity('Depot'), 'create table depot (id int not null)')).toEqual([
      'warning Depot unique (id)',
    ]);
  });

  const related =
    entity('Depot', '@OneToMany(() => Haul, (haul) => haul.depot) hauls!: Haul[];') +
    entity('Haul', '@ManyToOne(() => Depot, (depot) => depot.hauls) depot!: Depot;');
  const keyed = (rest) => table('depot') + table('other') + table('haul', `size int, "depotId" int ${rest}`);
  test.each([
    ['references depot', []],
    ['references other', ['warning Haul.depot foreign key']],
    ['references depot on delete cascade', ['warning Haul.depot delete rule']],
    ['references depot on delete restrict', ['info Haul.depot delete rule']],
    ['not null references depot', ['info Haul.depot nullability']],
  ])('a key with "%s" gives %j', async (rest, expected) => {
    expect(await drift(related, keyed(rest))).toEqual(expected);
  });

  test.each([
    ['("depotId", size)', []],
    ['using hash ("depotId")', []],
    ['("depotId") where "depotId" is not null', []],
    ['("depotId") where size > 0', ['info']],
    ['("depotId", size) where size is not null', ['info']],
    ['(size, "depotId")', ['warning']],
    ['(size) include ("depotId")', ['warning']],
    ['(abs("depotId"))', ['warning']],
  ])('an index %s leaves the key unindexed: %j', async (index, severities) => {
    const result = await check(related, `${keyed('references depot')} create index on haul ${index}`);
    expect(brief(result, 'foreign-key-unindexed')).toEqual(
      severities.map((each) => `${each} Haul.depot (depotId)`),
    );
  });

  test('a foreign key on a plain column wants an index too', async () => {
    const result = await check(
      entity('Haul', '@Column() depot!: number;'),
      table('depot') + table('haul', 'depot int not null references depot'),
    );
    expect(result.findings.map(({ message }) => message)).toEqual([
      expect.stringContaining('deleting a row of "public"."depot"'),
    ]);
  });

  test('keys and indexes may be on a partitioned table, or on each of its partitions', async () => {
    const sql = `${table('depot')} create table haul (id int primary key, "depotId" int) partition by range (id);
      create table low partition of haul for values from (0) to (9); create table high partition of haul default;`;
    const on = (name) =>
      `alter table ${name} add foreign key ("depotId") references depot; create index on ${name} ("depotId");`;
    const rules = async (more) => (await check(related, sql + more)).findings.map(({ rule }) => rule);
    expect(await rules(on('haul'))).toEqual([]);
    expect(await rules(on('low') + on('high'))).toEqual([]);
    expect(await rules(on('low'))).toEqual(['schema-drift', 'foreign-key-unindexed']);
  });
});

describe('which entities are compared', () => {
  const files = {
    'package.json': { workspaces: ['packages/*'] },
    'packages/shop/package.json': { name: 'shop', dependencies: DEPENDENCIES.typeorm },
    'packages/shop/depot.ts': typeorm(entity('Depot')),
    'packages/shop/depot.test.ts': typeorm(entity('Dummy')),
    'packages/till/package.json': {
      name: 'till',
      dependencies: { typeorm: '1.1.4', 'better-sqlite3': '12' },
    },
    'packages/till/sale.ts': typeorm(entity('Sale')),
    'packages/audit/package.json': { name: 'audit', dependencies: DEPENDENCIES.typeorm },
    'packages/audit/entry.ts': typeorm(entity('Entry') + entity('Author')),
  };

  test('not those of tests, nor of packages on other databases', async () => {
    const result = await database.check(project(files).workspace, table('depot'));
    expect(brief(result)).toEqual(['warning package audit']);
    expect(result.notices.map(({ message }) => message).sort()).toEqual([
      expect.stringMatching(/in a test.*Dummy/),
      expect.stringMatching(/uses sqlite.*Sale/),
    ]);
  });

  test.each([
    ['audit', ['error Author table', 'error Entry table']],
    ['depot.test.ts', ['error Dummy table']],
  ])('all those of %s when it is asked for', async (path, expected) => {
    const result = await database.check(project(files).workspace, table('depot'), (file) =>
      file.includes(path),
    );
    expect(brief(result)).toEqual(expected);
  });
});
