import { expect, test } from 'vitest';
import { project } from '../support/project';
import { sharedDatabase, typeorm } from './support';

const database = sharedDatabase();
async function keyingFindings(source, sql) {
  const { findings } = await database.check(project({ 'app.ts': typeorm(source) }).workspace, sql);
  const own = findings.filter(({ rule }) => rule === 'index-by-not-unique');
  return own.map(({ severity, message }) => `${severity}: ${message}`);
}

const marina = ({ tag = '/** @indexBy code */', options = '' } = {}) => `
  @Entity() export class Marina {
    @PrimaryColumn() id!: number;
    ${tag}
    @OneToMany(() => Berth, (berth) => berth.marina) berths!: Berth[];
  }
  @Entity('be"rth; --') export class Berth {
    @PrimaryColumn() id!: number;
    @Column({ name: 'Co"de', ${options} }) code!: string;
    @ManyToOne(() => Marina, (marina) => marina.berths) marina!: Marina;
  }`;
const BERTH = '"be""rth; --"';
const TABLES = `create table marina (id int primary key);
  create table ${BERTH} (id serial primary key, "Co""de" varchar, "marinaId" int);`;
const rows = (values) => `${TABLES} insert into ${BERTH} ("marinaId", "Co""de") values ${values};`;
const REPEATING = rows(
  `(1, 'secret'), (1, 'secret'), (1, 'secret'), (2, 'secret'), (2, 'b'), (2, 'b'), (null, 'c'), (null, 'c')`,
);
const DISTINCT = rows(`(1, 'a'), (2, 'a')`);
const unique = (columns, rest = '') => `create unique index on ${BERTH} (${columns}) ${rest};`;

test('counts the keys that repeat within one collection, and shows none', async () => {
  const [finding, ...more] = await keyingFindings(marina(), REPEATING);
  expect(finding).toMatch(/^error: Marina.berths .* 2 keys repeat today/);
  expect(finding).not.toContain('secret');
  expect(more).toEqual([]);
});

test('warns while no key repeats', async () => {
  expect(await keyingFindings(marina(), DISTINCT)).toEqual([
    expect.stringMatching(/^warning: .* 0 keys repeat/),
  ]);
});

test('is silent where the database has a constraint that the mapping lacks', async () => {
  expect(await keyingFindings(marina(), DISTINCT + unique('"Co""de", "marinaId"'))).toEqual([]);
});

test('reports where the mapping has a constraint that the database lacks', async () => {
  expect(await keyingFindings(marina({ options: 'unique: true' }), REPEATING)).toEqual([
    expect.stringContaining('2 keys repeat'),
  ]);
});

test('a partial index does not settle it', async () => {
  expect(await keyingFindings(marina(), REPEATING + unique('"Co""de"', 'where id = 1'))).toEqual([
    expect.stringMatching(/^warning: .*only under its condition.* 2 keys repeat/),
  ]);
});

test('null repeats in spite of a constraint', async () => {
  expect(await keyingFindings(marina(), rows('(1, null), (1, null)') + unique('"Co""de"'))).toEqual([
    expect.stringContaining('null in several'),
  ]);
});

test.each([
  ['no right to the table', ''],
  ['row security', `grant select on ${BERTH} to pg_monitor; alter table ${BERTH} enable row level security;`],
])('with %s it says that it could not count', async (_, sql) => {
  expect(
    await keyingFindings(
      marina(),
      `${REPEATING} ${sql} set local role pg_monitor; set local row_security = off`,
    ),
  ).toEqual([expect.stringContaining('this role may not read all the rows')]);
});

test('counts a many-to-many through its join table, from either side', async () => {
  const source = `
    @Entity() export class Boat {
      @PrimaryColumn() id!: number;
      @Column() name!: string;
      /** @indexBy name */
      @ManyToMany(() => Sailor, (sailor) => sailor.boats) @JoinTable({ name: 'crew' }) crew!: Sailor[];
    }
    @Entity() export class Sailor {
      @PrimaryColumn() id!: number;
      @Column() name!: string;
      /** @indexBy name */
      @ManyToMany(() => Boat, (boat) => boat.crew) boats!: Boat[];
    }`;
  const sql = `create table boat (id, name) as values (1, 'x'), (2, 'x');
    create table sailor (id, name) as values (1, 'a'), (2, 'a'), (3, 'b'), (4, 'b');
    create table crew ("boatId", "sailorId") as values (1, 1), (1, 2), (1, 3), (2, 4);`;
  expect(await keyingFindings(source, sql)).toEqual([
    expect.stringMatching(/Boat.crew .* 1 key repeats/),
    expect.stringMatching(/Sailor.boats .* 0 keys repeat/),
  ]);
});

test("counts only a class's own rows in a shared table", async () => {
  const source = `
    @Entity() @TableInheritance({ column: { type: 'varchar', name: 'kind' } })
    export class Craft { @PrimaryColumn() id!: number; @ManyToOne(() => Club) club!: Club; }
    @ChildEntity("o'yacht") export class Yacht extends Craft { @Column() sail!: string; }
    @Entity() export class Club {
      @PrimaryColumn() id!: number;
      /** @indexBy sail */
      @OneToMany(() => Yacht, (yacht) => yacht.club) yachts!: Yacht[];
    }`;
  const sql = `create table craft (kind, "clubId", sail) as values
    ('o''yacht', 1, 'a'), ('o''yacht', 1, 'a'), ('Craft', 1, null), ('Craft', 1, null);`;
  expect(await keyingFindings(source, sql)).toEqual([expect.stringContaining('1 key repeats')]);
});

test.each([
  ['keyBy(await rows.find(), "code")', '3 keys repeat'],
  ['new Map((await rows.find({ where: { marina } })).map((berth) => [berth.code, berth]))', '2 keys repeat'],
])('counts for %s in query code, unless the database has the constraint', async (code, count) => {
  const source = `import { keyBy } from 'lodash';
    import type { Repository } from 'typeorm';
    ${marina({ tag: '' })}
    export async function byCode(rows: Repository<Berth>, marina: Marina) { return ${code}; }`;
  expect(await keyingFindings(source, REPEATING)).toEqual([expect.stringMatching(`^warning: .* ${count}`)]);
  expect(await keyingFindings(source, DISTINCT.replace("2, 'a'", "2, 'b'") + unique('"Co""de"'))).toEqual([]);
});

test("counts for MikroORM's indexBy", async () => {
  const source = `import { Collection, Entity, ManyToOne, OneToMany, PrimaryKey, Property } from '@mikro-orm/core';
    @Entity() export class Marina {
      @PrimaryKey() id!: number;
      @OneToMany(() => Berth, (berth) => berth.marina) berths = new Collection<Berth>(this);
      byCode() { return this.berths.indexBy('code'); }
    }
    @Entity() export class Berth {
      @PrimaryKey() id!: number;
      @Property() code!: string;
      @ManyToOne(() => Marina) marina!: Marina;
    }`;
  const { workspace } = project({ 'app.ts': source }, { orm: 'mikro-orm' });
  const { findings } = await database.check(
    workspace,
    "create table berth (marina_id, code) as values (1, 'a'), (1, 'a')",
  );
  expect(findings.filter(({ rule }) => rule === 'index-by-not-unique')).toMatchObject([
    { severity: 'error', line: 5, message: expect.stringContaining('1 key repeats') },
  ]);
});
