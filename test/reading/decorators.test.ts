import { describe, expect, test } from 'vitest';
import { read, simpleEntity, TYPEORM } from './read';

describe('where decorators come from', () => {
  const body = (prefix = '') => `class Pump { @${prefix}Column() rate!: number }`;
  test.each([
    ['a fork', { 'a.ts': `import { Entity, Column } from '@acme/typeorm'; @Entity() ${body()}` }],
    ['a namespace', { 'a.ts': `import * as orm from 'typeorm'; @orm.Entity() ${body('orm.')}` }],
    [
      'a deep import',
      {
        'a.ts': `import { Entity } from 'typeorm/decorator/entity/Entity'; import { Column } from 'typeorm'; @Entity() ${body()}`,
      },
    ],
    ['a rename', { 'a.ts': `import { Entity as Stored, Column } from 'typeorm'; @Stored() ${body()}` }],
    [
      'a renaming re-export',
      {
        'orm.ts': `export { Entity as Row, Column } from 'typeorm';`,
        'a.ts': `import { Row, Column } from './orm'; @Row() ${body()}`,
      },
    ],
    [
      'a star re-export',
      {
        'orm.ts': `export * from 'typeorm';`,
        'a.ts': `import { Entity, Column } from './orm'; @Entity() ${body()}`,
      },
    ],
    [
      'a constant',
      {
        'orm.ts': `import * as t from 'typeorm';\nexport const Row = t.Entity;\nexport const { Column } = t;`,
        'a.ts': `import { Row, Column } from './orm'; @Row() ${body()}`,
      },
    ],
    [
      'a wrapper of a wrapper',
      {
        'a.ts': `import { Aggregate } from './b'; import { Column } from 'typeorm'; @Aggregate() ${body()}`,
        'b.ts': `import { Stored } from './c'; export const Aggregate = () => Stored();`,
        'c.ts': `import { Entity } from 'typeorm'; export function Stored() { return (target) => { Entity()(target); }; }`,
      },
    ],
    [
      "MikroORM's standard decorators",
      {
        'a.ts': `import { Entity, Property as Column } from '@mikro-orm/decorators/es'; @Entity() ${body()}`,
      },
    ],
    [
      'a MikroORM driver',
      { 'a.ts': `import { Entity, Property as Column } from '@mikro-orm/postgresql'; @Entity() ${body()}` },
    ],
  ])('%s', (_, files) => {
    expect(read(files).member('Pump.rate')).toMatchObject({
      kind: 'column',
      name: { value: 'rate' },
      opaque: false,
    });
  });

  test('a decorator of the same name from elsewhere is no mapping', () => {
    const { names } = read({
      'a.ts': `import { Entity } from 'game-engine'; @Entity() class Orc {}`,
      'b.ts': `const Table = () => () => {}; @Table() class Grid {}`,
    });
    expect(names).toEqual([]);
  });
});

describe('wrappers', () => {
  const withWrapper = (wrapper, use, config) =>
    read(
      {
        'wrap.ts': `${TYPEORM}import { applyDecorators } from '@nestjs/common';\n${wrapper}`,
        'a.ts': `import { Wrap } from './wrap';\n${simpleEntity('Pump', use)}`,
      },
      { config },
    );

  test("merges the wrapper's options with the caller's, and points into the caller's file", () => {
    const { member, textAt } = withWrapper(
      `export const Wrap = ({ label, ...rest } = {}) => Column({ type: 'decimal', name: label, nullable: false, ...rest });`,
      `@Wrap({ label: 'cost', nullable: true }) price!: string;`,
    );
    const price = member('Pump.price');
    expect(price).toMatchObject({
      style: 'wrapper',
      nullable: true,
      name: { value: 'cost' },
      columnType: { name: 'decimal' },
    });
    expect([price.name.written, price.nullableWritten, price.columnType.written].map(textAt)).toEqual([
      'cost',
      'true',
      'Wrap',
    ]);
  });

  test('follows applyDecorators, and conditions that the arguments decide', () => {
    const { member, entity } = withWrapper(
      `export function Wrap(target, options = {}) {
         return applyDecorators(OneToOne(target), JoinColumn(), (t, key) => { if (options.indexed) Index()(t, key); });
       }`,
      `@Wrap(() => Pump) twin!: Pump; @Wrap(() => Pump, { indexed: true }) spare!: Pump;`,
    );
    expect(member('Pump.twin')).toMatchObject({ owner: true, opaque: false });
    expect(entity('Pump').indexes.map(({ fields }) => fields[0].value)).toEqual(['spare']);
  });

  test('a condition that cannot be decided leaves the member opaque', () => {
    const { member } = withWrapper(
      `export const Wrap = () => (t, key) => { if (process.env.LOOSE) Column({ nullable: true })(t, key); else Column()(t, key); };`,
      `@Wrap() rate!: number;`,
    );
    expect(member('Pump.rate').opaque).toBe(true);
  });

  test('options that the wrapper changes in place are not trusted', () => {
    const { member } = withWrapper(
      `export function Wrap(options) { options.nullable = true; return Column(options); }`,
      `@Wrap({ nullable: false }) rate!: number;`,
    );
    expect(member('Pump.rate')).toMatchObject({ opaque: true, nullable: undefined });
  });

  test('one that serves two ORMs is read as the first', () => {
    const { member } = withWrapper(
      `import { ManyToOne as Other } from '@mikro-orm/core';
       export const Wrap = (...args) => (t, key) => {
         if (process.env.ORM === 'a') ManyToOne(...args)(t, key);
         if (process.env.ORM === 'b') Other(convert(args))(t, key);
       };`,
      `@Wrap(() => Pump, { nullable: false }) parent!: Pump;`,
    );
    expect(member('Pump.parent')).toMatchObject({
      nullable: false,
      opaque: false,
      target: { status: 'entity' },
    });
  });

  const keepsForLater = `const later = new Map(); export const Wrap = () => (t, key) => { later.set(t, key); };`;

  test('one that cannot be followed opens the entity and names the config for it', () => {
    const { entity, graph } = withWrapper(keepsForLater, `@Wrap() rate!: number;`);
    expect(entity('Pump')).toMatchObject({ open: true, allNamesKnown: true });
    expect(graph.unresolved).toMatchObject([
      { subject: 'Pump.rate', remedy: expect.stringContaining('"Wrap"') },
    ]);
  });

  test('config maps it, or says that it maps nothing', () => {
    const use = `@Wrap({ nullable: true }) rate!: number;`;
    expect(
      withWrapper(keepsForLater, use, { decorators: { Wrap: 'typeorm.Column' } }).member('Pump.rate')
        .nullable,
    ).toBe(true);
    expect(withWrapper(keepsForLater, use, { decorators: { Wrap: 'none' } }).entity('Pump').open).toBe(false);
  });

  test('config finds entities whose class decorator is out of sight', () => {
    const files = { 'a.ts': `import { Row } from 'corp-orm'; @Row('pumps') class Pump {}` };
    expect(
      read(files, { config: { decorators: { Row: 'typeorm.Entity' } } }).entity('Pump').table.value,
    ).toBe('pumps');
  });

  test('an indexBy key passes through', () => {
    const { member } = withWrapper(
      `export const Wrap = (target, inverse, options) => OneToMany(target, inverse, options);`,
      `@Wrap(() => Pump, 'parent', { indexBy: 'code' }) parts!: Pump[];`,
    );
    expect(member('Pump.parts').indexBy.value).toBe('code');
  });

  test('an indexBy key is kept where the wrapper takes it out of the options', () => {
    const { member } = withWrapper(
      `export const Wrap = (target, inverse, { indexBy, ...options }) => OneToMany(target, inverse, options);`,
      `@Wrap(() => Pump, 'parent', { indexBy: 'code' }) parts!: Pump[];`,
    );
    expect(member('Pump.parts').indexBy.value).toBe('code');
  });

  test('validation and GraphQL decorators leave the entity closed', () => {
    const source = `import { IsEmail } from 'class-validator'; import { Field } from '@nestjs/graphql';\n`;
    expect(
      read(source + simpleEntity('Pump', `@IsEmail() @Field() contact?: string;`)).entity('Pump').open,
    ).toBe(false);
  });

  test('recursive wrappers end', () => {
    const { entity } = withWrapper(
      `export const Wrap = () => (t, k) => { Wrap()(t, k); Wrap()(t, k); };`,
      `@Wrap() rate!: number;`,
    );
    expect(entity('Pump').open).toBe(true);
  });
});

describe('arguments', () => {
  const relation = (args, before = '') =>
    read(`${before}\n${simpleEntity('Pump', `@ManyToOne(${args}) parent!: Pump;`)}`);

  test.each([
    [`() => Pump, (p) => p.parts`, 'parts', 'parts'],
    [`(type) => Pump, (p) => p?.parts`, 'parts', 'parts'],
    [`() => Pump, ({ parts }) => parts`, 'parts', 'parts'],
    [`() => Pump, function (p) { return p['parts']; }`, 'parts', 'parts'],
    [`() => Pump, (p) => p.kit.parts`, 'kit.parts', 'parts'],
    [`'Pump', 'parts'`, 'parts', 'parts'],
  ])('inverse of (%s)', (args, value, token) => {
    const { member, textAt } = relation(args);
    const { inverse } = member('Pump.parent');
    expect([inverse.value, textAt(inverse.span)]).toEqual([value, token]);
  });

  test.each([
    `() => Pump, { nullable: false }`,
    `() => Pump, undefined, { nullable: false }`,
    `() => Pump, REQUIRED`,
    `() => Pump, { ...REQUIRED, eager: true }`,
  ])('options of (%s)', (args) => {
    const { member } = relation(args, `const REQUIRED = Object.freeze({ nullable: false } as const);`);
    expect(member('Pump.parent')).toMatchObject({ nullable: false, inverseUnreadable: false, opaque: false });
  });

  test('a spread that cannot be read hides what stands before it', () => {
    const { member } = relation(`() => Pump, { nullable: false, ...fromEnvironment(), onDelete: 'CASCADE' }`);
    expect(member('Pump.parent')).toMatchObject({
      nullable: undefined,
      opaque: true,
      onDelete: { value: 'cascade' },
    });
  });

  test('an inverse that cannot be read is counted', () => {
    const { member, graph } = relation(`() => Pump, (p) => pick(p)`);
    expect(member('Pump.parent').inverseUnreadable).toBe(true);
    expect(graph.unresolved).toMatchObject([{ kind: 'inverse' }]);
  });
});
