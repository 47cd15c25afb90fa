import { describe, expect, test } from 'vitest';
import { MIKRO_ORM, read, simpleEntity } from './read';

describe('declared types', () => {
  const head = `type Maybe<T> = T | null; type Id = string; enum Size { S = 's' } interface IPump {} import type { Foreign } from 'corp';\n`;
  test.each([
    ['a!: string', { element: 'string', admitsNull: false, admitsUndefined: false, reflected: 'String' }],
    ['a?: number', { element: 'number', optional: true, admitsUndefined: true, reflected: 'Number' }],
    ['a!: Date | null', { element: 'date', admitsNull: true, reflected: 'Object' }],
    [`a!: 'x' | 'y'`, { element: 'string', reflected: 'String' }],
    ['a!: Maybe<Id>', { element: 'string', admitsNull: true }],
    ['a!: Size', { element: 'string' }],
    ['a!: string | number', { element: 'unknown', admitsNull: false }],
    ['a!: Foreign', { element: 'unknown', admitsNull: undefined, many: undefined }],
    ['a!: any', { element: 'unknown', admitsNull: undefined }],
    ['a!: IPump', { element: 'other', many: undefined }],
    ['a!: (Pump | null)[]', { element: 'class', many: true, admitsNull: false }],
    [
      'a!: Promise<Relation<Pump> | null>',
      { element: 'class', many: false, admitsNull: true, wrappers: ['Promise', 'Relation'] },
    ],
    ['a!: readonly Pump[]', { many: true, elementClass: { name: 'Pump' } }],
    ['a = 5', { element: 'number', span: undefined, reflected: 'Object' }],
  ])('%s', (property, expected) => {
    expect(read(head + simpleEntity('Pump', `@Column() ${property};`)).member('Pump.a').type).toMatchObject(
      expected,
    );
  });

  test('null does not widen reflection without strictNullChecks', () => {
    const { member } = read(simpleEntity('Pump', `@Column() a!: string | null;`), {
      compilerOptions: { strict: false },
    });
    expect(member('Pump.a').type.reflected).toBe('String');
  });
});

describe('initialisers', () => {
  const parts = (rest) =>
    read(`${MIKRO_ORM}@Entity() class Pump { @ManyToMany(() => Pump) parts: Collection<Pump>; ${rest} }`, {
      orm: 'mikro-orm',
    }).member('Pump.parts');
  const SET = 'this.parts = new Collection(this);';

  test.each([
    [`constructor() { ${SET} }`, true, true],
    [`constructor(a) { if (a) { ${SET} } }`, false, false],
    [`constructor(a) { if (a === undefined) { ${SET} } }`, false, true],
    [`constructor(a) { if (!a) return; ${SET} }`, false, false],
    [`constructor(a) { if (check(a)) { ${SET} } else { ${SET} } }`, true, undefined],
    [`constructor() { this.reset(); } reset() { ${SET} }`, true, true],
  ])('%s', (constructor, always, withoutArguments) => {
    const { alwaysInitialized, initializers } = parts(constructor);
    expect([alwaysInitialized, initializers[0].runsWithoutArguments]).toEqual([always, withoutArguments]);
  });

  test('an assignment in a callback does not count', () => {
    expect(parts(`constructor() { later(() => { ${SET} }); }`)).toMatchObject({
      alwaysInitialized: false,
      initializers: [],
    });
  });
});

test.each([
  `/** @indexBy code */ @OneToMany('Pump', 'p')`,
  `/**\n * Parts.\n * @indexBy code\n */\n@OneToMany('Pump', 'p')`,
  `@OneToMany('Pump', 'p') /** @indexBy code */`,
])('the indexBy tag in %j', (decorated) => {
  const { member, textAt } = read(simpleEntity('Pump', `${decorated} parts!: Pump[];`));
  expect(textAt(member('Pump.parts').indexBy.span)).toBe('code');
});

describe('compiler options', () => {
  const compilerWith = (files) =>
    read({ 'src/a.ts': simpleEntity('Pump'), ...files }).entity('Pump').setting.compiler;

  test.each([
    ['ES2021', false],
    ['ES2022', true],
    ['esnext', true],
  ])('target %s defines class fields: %s', (target, defines) => {
    expect(compilerWith({ 'tsconfig.json': { compilerOptions: { target } } }).useDefineForClassFields).toBe(
      defines,
    );
  });

  test('a base that cannot be found leaves unset options unknown', () => {
    const compiler = compilerWith({
      'tsconfig.json': { extends: '@corp/tsconfig', compilerOptions: { target: 'es2022', strict: true } },
    });
    expect(compiler).toMatchObject({
      strictNullChecks: true,
      useDefineForClassFields: undefined,
      emitDecoratorMetadata: undefined,
    });
  });

  test('a list of references leads to the config of the sources', () => {
    const compiler = compilerWith({
      'tsconfig.json': {
        files: [],
        references: [{ path: './tsconfig.spec.json' }, { path: './tsconfig.lib.json' }],
      },
      'tsconfig.lib.json': { extends: './tsconfig.json', compilerOptions: { strict: true } },
    });
    expect(compiler.strictNullChecks).toBe(true);
  });

  test('a tsconfig that extends itself ends', () => {
    expect(
      compilerWith({ 'tsconfig.json': { extends: './tsconfig.json' } }).strictNullChecks,
    ).toBeUndefined();
  });
});

test('a property of a schema that cannot be read is not called a decorator', () => {
  const { graph } = read(
    `${MIKRO_ORM}new EntitySchema({ name: 'Pump', properties: { id: { type: 'number' }, ...extra() } });`,
    { orm: 'mikro-orm' },
  );
  expect(graph.unresolved).toMatchObject([{ kind: 'options', subject: 'Pump.id' }]);
});

test.each([
  ['static readonly', 'pumps'],
  ['static', undefined],
])('a table name in a %s field', (modifiers, table) => {
  const source = simpleEntity('Pump', `${modifiers} TABLE = 'pumps';`).replace(
    '@Entity()',
    '@Entity({ name: Pump.TABLE })',
  );
  expect(read(source).entity('Pump').table?.value).toBe(table);
});
