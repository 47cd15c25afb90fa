import { describe, expect, test } from 'vitest';
import { DEPENDENCIES } from '../support/project';
import { MIKRO_ORM, read, simpleEntity, TYPEORM } from './read';

const valve = (head, target = '() => Valve', type = 'unknown') =>
  `${head}\n${simpleEntity('Pump', `@ManyToOne(${target}) valve!: ${type};`)}`;
const VALVE = simpleEntity('Valve');

describe('imports', () => {
  test.each([
    ['a .js suffix', `import { Valve } from './parts/valve.js';`, {}],
    ['a type-only import', `import type { Valve } from './parts/valve';`, {}],
    [
      'nested barrels',
      `import { Valve } from '.';`,
      {
        'src/index.ts': `export * from './parts'; export * from './pump';`,
        'src/parts/index.ts': `export * from './valve';`,
      },
    ],
    [
      'a renaming barrel',
      `import { Tap as Valve } from './parts';`,
      { 'src/parts/index.ts': `export { Valve as Tap } from './valve';` },
    ],
    [
      'a default re-export',
      `import Valve from './parts';`,
      { 'src/parts/index.ts': `import { Valve } from './valve'; export default Valve;` },
    ],
    [
      'a cyclic barrel',
      `import { Valve } from './a';`,
      {
        'src/a.ts': `export * from './b';`,
        'src/b.ts': `export * from './a'; export * from './parts/valve';`,
      },
    ],
    ['a namespace', `import * as parts from './parts/valve'; const { Valve } = parts;`, {}],
    ['require', `const Valve = require('./parts/valve').Valve;`, {}],
    [
      'baseUrl',
      `import { Valve } from 'src/parts/valve';`,
      { 'tsconfig.json': { compilerOptions: { baseUrl: '.' } } },
    ],
    [
      'paths in an extended tsconfig',
      `import { Valve } from '@parts/valve';`,
      {
        'tsconfig.json': `// base\n{ "extends": "./config/base", }`,
        'config/base.json': { compilerOptions: { paths: { '@parts/*': ['../src/parts/*'] } } },
      },
    ],
    [
      'package imports',
      `import { Valve } from '#parts/valve.js';`,
      { 'package.json': { name: 'app', imports: { '#parts/*': './dist/parts/*' } } },
    ],
  ])('%s', (_, head, more) => {
    expect(
      read({ 'src/pump.ts': valve(head), 'src/parts/valve.ts': VALVE, ...more }).target('Pump.valve'),
    ).toBe('src/parts/valve.ts#Valve');
  });

  test.each([
    [{ main: 'dist/index.js' }, '@acme/parts'],
    [{ exports: { '.': { types: './lib/index.d.ts', import: './lib/index.mjs' } } }, '@acme/parts'],
    [{ exports: { './*': './dist/*.js' } }, '@acme/parts/valve'],
    [{}, '@acme/parts/dist/valve'],
  ])('an unbuilt workspace package with %j', (manifest, specifier) => {
    const { target } = read({
      'app/package.json': { name: 'web' },
      'app/pump.ts': valve(`import { Valve } from '${specifier}';`),
      'parts/package.json': { name: '@acme/parts', ...manifest },
      'parts/src/index.ts': `export * from './valve';`,
      'parts/src/valve.ts': VALVE,
    });
    expect(target('Pump.valve')).toBe('parts/src/valve.ts#Valve');
  });

  test('an installed package stays unresolved, whatever node_modules holds', () => {
    const { target, graph } = read({
      'pump.ts': valve(`import { Valve } from 'valves';`),
      'node_modules/valves/index.ts': 'export class Valve {}',
    });
    expect(target('Pump.valve')).toBe('unresolved');
    expect(graph.unresolved).toMatchObject([{ kind: 'target', subject: 'Pump.valve' }]);
  });

  test('a name that re-exports itself is unresolved', () => {
    const files = {
      'pump.ts': valve(`import { Valve } from './a';`),
      'a.ts': `export { Valve } from './b';`,
      'b.ts': `export { Valve } from './a';`,
    };
    expect(read(files).target('Pump.valve')).toBe('unresolved');
  });
});

describe('string targets', () => {
  test.each([`'Valve'`, `'valves'`, `NAMES.valve`, `Kind.Valve`, '`${PREFIX}ve`'])('%s', (target) => {
    const head = `const NAMES = { valve: 'Valve' }; enum Kind { Valve = 'Valve' } const PREFIX = 'Val';`;
    const files = {
      'a/pump.ts': valve(head, target),
      'b/valve.ts': VALVE.replace('@Entity()', `@Entity('valves')`),
    };
    expect(read(files).target('Pump.valve')).toBe('b/valve.ts#Valve');
  });

  test("unrelated packages and test files do not lend their entities' names", () => {
    const files = {
      'one/package.json': { name: 'one' },
      'one/a/pump.ts': valve('', `'Valve'`),
      'one/test/valve.ts': VALVE,
      'two/package.json': { name: 'two' },
      'two/valve.ts': VALVE,
    };
    expect(read(files).target('Pump.valve')).toBe('unresolved');
    const dependent = { ...files, 'one/package.json': { name: 'one', dependencies: { two: '*' } } };
    expect(read(dependent).target('Pump.valve')).toBe('two/valve.ts#Valve');
  });

  test("the property's type settles a tie, and without it there is no answer", () => {
    const twins = { 'b/valve.ts': VALVE, 'c/valve.ts': VALVE };
    expect(read({ ...twins, 'a/pump.ts': valve('', `'Valve'`) }).target('Pump.valve')).toBe('unresolved');
    const typed = valve(`import type { Valve } from '../c/valve';`, `'Valve'`, 'Promise<Valve>');
    expect(read({ ...twins, 'a/pump.ts': typed }).target('Pump.valve')).toBe('c/valve.ts#Valve');
  });
});

describe('what is no entity', () => {
  test.each([
    ['class Valve {}', 'not-entity'],
    [`import { Row } from 'corp-orm'; @Row() class Valve {}`, 'unresolved'],
    ['class Valve {} Entity()(Valve);', 'unresolved'],
    ['declare class Valve {}', 'unresolved'],
    [`class Valve {} new EntitySchema({ name: 'Valve', target: Valve, columns: {} });`, 'app.ts#Valve'],
  ])('%s', (head, expected) => {
    expect(read(valve(head)).target('Pump.valve')).toBe(expected);
  });
});

test('MikroORM takes the target from the annotation', () => {
  const source = `${MIKRO_ORM}@Entity() class Pump { @PrimaryKey() id!: number; @ManyToOne({ ref: true }) parent?: Ref<Pump> | null }`;
  expect(read(source, { orm: 'mikro-orm' }).target('Pump.parent')).toBe('app.ts#Pump');
});

describe('classes', () => {
  test('members come from undecorated bases and mixins, with the arguments of the mixin', () => {
    const { entity, target } = read({
      'base.ts': `${TYPEORM}export abstract class Keyed { @PrimaryGeneratedColumn() id!: number }
        export function Owned(Base, owner) { class Mixed extends Base { @ManyToOne(owner) owner!: unknown } return Mixed; }
        export const Stamped = (Base) => { abstract class S extends Base { @Column() at!: Date } return S; };`,
      'pump.ts': `${TYPEORM}import { Keyed, Owned, Stamped } from './base';
        @Entity() class Pump extends Stamped(Owned(Keyed, () => Pump)) {}`,
    });
    expect(entity('Pump').columns.map(({ path }) => path)).toEqual(['id', 'at']);
    expect([entity('Pump').open, target('Pump.owner')]).toEqual([false, 'pump.ts#Pump']);
  });

  test('an unseen base class opens the entity, and the ORM’s own does not', () => {
    const source = `${TYPEORM}import { BaseEntity } from 'typeorm'; import { Audited } from 'corp';
      @Entity() class Pump extends Audited {} @Entity() class Valve extends BaseEntity {}`;
    const { entity } = read(source);
    expect([entity('Pump').open, entity('Valve').open]).toEqual([true, false]);
  });

  test('cyclic inheritance and a class that embeds itself end', () => {
    const { entity } = read(
      `${TYPEORM}@Entity() class A extends B { @Column(() => C) c!: C } class B extends A {} class C { @Column(() => C) c!: C }`,
    );
    expect(entity('A').open).toBe(true);
  });

  test('entities in functions see their own scope', () => {
    const block = (column) =>
      `test('x', async () => { @Entity() class Valve { @Column() ${column}!: number } @Entity() class Pump { @ManyToOne(() => Valve) valve!: Valve } });`;
    const { graph } = read(`${TYPEORM}${block('first')}\n${block('second')}`);
    const pumps = [...graph.entities.values()].filter(({ name }) => name === 'Pump');
    expect(
      pumps.map(({ relations, local }) => [
        graph.entities.get(relations[0].target.id).columns[0].path,
        local,
      ]),
    ).toEqual([
      ['first', true],
      ['second', true],
    ]);
  });

  test("a factory's parameter is what its one caller passes", () => {
    const files = {
      'factory.ts': `${TYPEORM}export function makePump({ Valve }) { @Entity() class Pump { @ManyToOne(() => Valve) valve!: unknown } return Pump; }`,
      'valve.ts': `import { makePump } from './factory';\n${VALVE}export const Pump = makePump({ Valve });`,
    };
    expect(read(files).target('Pump.valve')).toBe('valve.ts#Valve');
  });

  test('a class with a syntax error is read as far as it parses, and is open', () => {
    const { entity } = read(simpleEntity('Pump', `@Column() rate!: number; @Column( broken`));
    expect([entity('Pump').open, entity('Pump').columns.map(({ path }) => path)]).toEqual([
      true,
      ['id', 'rate'],
    ]);
  });
});

describe('versions', () => {
  const majorWith = (files, config) =>
    read({ 'app/a.ts': VALVE, ...files }, { config }).entity('Valve').setting.major;
  const app = (range) => ({
    'app/package.json': { name: 'web', dependencies: { typeorm: range } },
    'package.json': { name: 'root' },
  });

  test.each([
    ['^0.3.20', 0],
    ['~1.1.0', 1],
    ['npm:@acme/typeorm@0.3.9', 0],
    ['>=0.3', undefined],
    ['^0.3 || ^1', undefined],
    ['latest', undefined],
  ])('%s is %s', (range, major) => {
    expect(majorWith(app(range))).toBe(major);
  });

  test('comes from a pnpm catalog, the enclosing package, or config', () => {
    expect(
      majorWith({ ...app('catalog:'), 'pnpm-workspace.yaml': `catalog:\n  'typeorm': ^0.3.1 # pinned\n` }),
    ).toBe(0);
    expect(
      majorWith({
        'app/package.json': { name: 'web' },
        'package.json': { dependencies: DEPENDENCIES.typeorm },
      }),
    ).toBe(1);
    expect(majorWith(app('latest'), { versions: { typeorm: 1 } })).toBe(1);
  });
});

describe('naming', () => {
  const columnWith = (setUp, config) =>
    read(
      {
        'pump.ts': simpleEntity('Pump', `@Column() flowRate!: number;`),
        'db.ts': `import { DataSource } from 'typeorm';\n${setUp}`,
      },
      { config },
    );

  test('follows the snake-case strategy', () => {
    const { member } = columnWith(
      `import { SnakeNamingStrategy } from 'typeorm-naming-strategies'; new DataSource({ namingStrategy: new SnakeNamingStrategy() });`,
    );
    expect(member('Pump.flowRate').name.value).toBe('flow_rate');
  });

  test('derives nothing under a strategy of the project’s own, unless config says what it does', () => {
    const setUp = `class Shouting {} export class Db { options() { return { namingStrategy: new Shouting() }; } }`;
    const { member, entity, graph } = columnWith(setUp);
    expect([member('Pump.flowRate').name, entity('Pump').table]).toEqual([undefined, undefined]);
    expect(graph.unresolved).toMatchObject([{ kind: 'naming' }]);
    expect(columnWith(setUp, { naming: 'snake-case' }).member('Pump.flowRate').name.value).toBe('flow_rate');
  });
});
