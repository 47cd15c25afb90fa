import { describe, expect, test } from 'vitest';
import { expectFix } from '../fixes/fixing';
import { mikroOrmEntity as M } from '../support/entities';
import { expectFindings } from '../support/findings';
import { withImports } from '../support/imports';
import { MIKRO_ORM, read } from './read';

// What test/proofs cannot hold against the ORM's metadata.

const readIn = (orm, source, files) => read({ 'app.ts': withImports(orm, source), ...files }, { orm });

describe.each(['mikro-orm', 'mikro-orm-7'])('%s', (orm) => {
  test('an argument of @Enum that cannot be read may be its options', () => {
    const body = `@Enum(shared) a!: string | null; @Enum(() => Size) b!: string;`;
    const { member } = readIn(orm, `import { shared, Size } from 'corp';\n${M('Pump', body)}`);
    expect(member('Pump.a')).toMatchObject({ opaque: true, nullable: undefined });
    expect(member('Pump.b')).toMatchObject({ opaque: false, nullable: false });
  });

  test('a custom type hides the column type', () => {
    const body = `@Property({ type: 'bigint', customType: new Money() }) a!: number | null;`;
    const { member } = readIn(orm, `import { Money } from 'corp';\n${M('Pump', body)}`);
    expect(member('Pump.a')).toMatchObject({ columnType: undefined, loadsAs: undefined });
  });

  test("a filter replaces its base's of the same name", () => {
    const filter = (field) => `@Entity() @Filter({ name: 'live', cond: { ${field}: true } })`;
    const { entity } = readIn(orm, M('Pump', '', filter('on')) + M('Sump extends Pump', '', filter('wet')));
    expect(entity('Sump').namedFields.map(({ value }) => value)).toEqual(['wet']);
  });

  test.each([
    ['by default', {}, true],
    [
      'where the set-up omits them',
      { 'orm.ts': 'export default { schemaGenerator: { createForeignKeyConstraints: false } };' },
      false,
    ],
    ['on MongoDB', { 'package.json': { dependencies: { '@mikro-orm/mongodb': '6' } } }, false],
  ])('foreign keys %s', (_, files, constrained) => {
    const { member } = readIn(orm, M('Pump', '@ManyToOne(() => Pump) spare!: Pump;'), files);
    expect(member('Pump.spare').constrained).toBe(constrained);
  });
});

test('a polymorphic key and a key to a view have no constraint', () => {
  const { member } = readIn(
    'mikro-orm-7',
    M('Report', '', `@Entity({ view: true, expression: 'select 1 as id' })`) +
      M('Well') +
      M(
        'Pump',
        `@ManyToOne(() => [Pump, Well], { fieldNames: ['kind', 'ref'] }) source!: Pump | Well;
        @ManyToOne(() => Report) report!: Report;`,
      ),
  );
  expect(member('Pump.source')).toMatchObject({ constrained: false, joinColumns: [] });
  expect(member('Pump.report').constrained).toBe(false);
});

test.each([
  ['mikro-orm', 'tolerated'],
  ['mikro-orm-7', 'rejected'],
])('%s: without checkDuplicateEntities a shared table is %s', (orm, outcome) => {
  const files = { 'orm.ts': 'export default { discovery: { checkDuplicateEntities: false } };' };
  expect(readIn(orm, M('Pump'), files).entity('Pump').setting.behaviour.sharedTable).toBe(outcome);
});

test('version 7 moved the hooks, filters and checks too', () => {
  const source = `import { «BeforeCreate», «Check», Collection, «Filter» } from '@mikro-orm/core';
    import { Entity, PrimaryKey } from '@mikro-orm/decorators/legacy';\n${M('Pump')}`;
  expectFindings('deprecated-api', source, { orm: 'mikro-orm-7' });
});

test('removing from a collection needs it loaded, and adding does not', () => {
  const entities =
    M('Well', `@OneToMany(() => Pump, 'well') pumps = new Collection<Pump>(this);`) +
    M('Pump', '@ManyToOne(() => Well) well!: Well;');
  const code = `import type { EntityManager } from '@mikro-orm/core';
    export async function swap(em: EntityManager, worn: Pump, spare: Pump) {
      const well = await em.findOneOrFail(Well, 1);
      well.pumps.add(spare);
      well.«pumps».remove(worn);
    }`;
  expectFindings('collection-not-loaded', withImports('mikro-orm', entities + code), { orm: 'mikro-orm' });
});

test('a mappedBy that the second argument overrides is mended in that argument', () => {
  expectFix('mikro-orm-6', {
    rule: 'owner-both',
    title: 'Make Pump.wells the inverse',
    files: `
      @Entity()
      export class Well {
        @PrimaryKey() id!: number;
        @ManyToMany({ entity: () => Pump, inversedBy: 'wells' }) pumps = new Collection<Pump>(this);
      }
      @Entity()
      export class Pump {
        @PrimaryKey() id!: number;
        @ManyToMany(() => Well, ⟦undefined→(well) => well.pumps⟧, { mappedBy: 'pumps' }) wells = new Collection<Well>(this);
      }`,
  });
});

test.each([
  ['all of its fields', 'id!: number; describe() {}', '', false],
  ['some of its fields', 'id!: number; createdAt!: Date;', '', true],
  ['none, since it declares none', '', '', true],
  ['all of its fields, but names it in extends', 'id!: number;', 'extends: Base,', true],
])('a schema of a class with a plain base maps %s', (_, fields, options, isOpen) => {
  const { entity, graph } = read(
    {
      'base.ts': `export class Base { ${fields} }`,
      'pump.ts': `${MIKRO_ORM}import { Base } from './base';
        export class Pump extends Base {}
        new EntitySchema({ class: Pump, ${options} properties: { id: { type: 'number', primary: true } } });`,
    },
    { orm: 'mikro-orm' },
  );
  expect(entity('Pump').open).toBe(isOpen);
  expect(graph.unresolved.map(({ kind }) => kind)).toEqual(isOpen ? ['base-class'] : []);
});
