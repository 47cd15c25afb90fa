import { describe, expect, test } from 'vitest';
import { expectNoFix } from '../fixes/fixing';
import { sequelizeModel as S } from '../support/entities';
import { expectFindings } from '../support/findings';
import { withImports } from '../support/imports';
import { read } from './read';

// What test/proofs cannot hold against the ORM's metadata.

const orm = 'sequelize';
const readModels = (source) => read(withImports(orm, source), { orm });
const expectMarked = (rule, source, options) =>
  expectFindings(rule, withImports(orm, source), { orm, ...options });
const BARN = S('Barn', '@HasMany(() => Cow) declare cows: Cow[];');
const KEY = '@ForeignKey(() => Barn) @Column declare barnId: number;';

describe('indexes', () => {
  test("those of @Table replace the decorators', but not a unique attribute", () => {
    const body =
      '@Index({ unique: true }) @Column declare tag: string; @Unique @Column declare name: string;';
    const { indexes } = readModels(S('Cow', body, `@Table({ indexes: [{ fields: ['id'] }] })`)).entity('Cow');
    expect(indexes.filter(({ managed }) => managed).map(({ fields }) => fields[0].value)).toEqual([
      'name',
      'id',
    ]);
  });

  test('a decorator from createIndexDecorator', () => {
    const head = `import { createIndexDecorator } from 'sequelize-typescript';
      const Place = createIndexDecorator({ name: 'place', unique: true }), Loose = createIndexDecorator();\n`;
    const body = '@Place @Column declare row: number; @Loose @Place @Column declare stall: number;';
    expect(readModels(head + S('Cow', body)).entity('Cow').indexes).toMatchObject([
      { unique: true, opaque: false, fields: [{ value: 'row' }, { value: 'stall' }] },
      { unique: false, opaque: true },
    ]);
  });

  test.each([
    ['() => Seat', [['barnId', 'cowId']]],
    ['{ through: { model: () => Seat, unique: false } }', []],
  ])('the pair in a through model with a key of its own: %s', (through, expected) => {
    const { entity } = readModels(
      S('Barn', `@BelongsToMany(() => Cow, ${through}) declare cows: Cow[];`) +
        S('Cow', `@BelongsToMany(() => Barn, ${through}) declare barns: Barn[];`) +
        S(
          'Seat',
          `@PrimaryKey @Column declare id: number; ${KEY} @ForeignKey(() => Cow) @Column declare cowId: number;`,
        ),
    );
    const unique = entity('Seat').indexes.filter(({ unique }) => unique);
    expect(unique.map(({ fields }) => fields.map(({ value }) => value))).toEqual(expected);
  });

  test.each([
    [
      'of a base class',
      S('Beast', '', `@Table({ indexes: [{ fields: ['id'] }] })`) +
        `@Table export class Cow extends Beast { ${KEY} }`,
    ],
    [
      'of decorators',
      S('Cow', `@Index @Column declare tag: string; ${KEY}`, '@Table({ underscored: true })'),
    ],
  ])('no fix adds an index that would replace those %s', (_, cow) => {
    expectNoFix(orm, { rule: 'foreign-key-unindexed', files: withImports(orm, BARN + cow) });
  });
});

test('a class decorator that adds attributes leaves the model open', () => {
  const head = `import { addAttribute } from 'sequelize-typescript';
    const Tenanted = (target) => addAttribute(target.prototype, 'tenantId', { type: DataType.UUID });\n`;
  const table = (fields) => `@Table({ indexes: [{ fields: [${fields}] }] })`;
  expectMarked(
    'unknown-field',
    head + S('Cow', '', `@Tenanted ${table(`'tenantId'`)}`) + S('Goat', '', table(`'«tenantId»'`)),
  );
});

describe('scopes', () => {
  const use = (names) => names.map((name) => `Cow.scope('${name}');`).join('\n');

  test("a base's options and objects of scopes are inherited", () => {
    expectMarked(
      'unknown-field',
      S('Beast', '', '@Scopes({ young: {} }) @Table({ scopes: { old: {} } })') +
        '@Scopes({ dry: {} }) @Table export class Cow extends Beast {}\n' +
        use(['young', 'old', 'dry', '«winged»']),
    );
  });

  test('a spread that cannot be read may hold any', () => {
    const cow = S('Cow', '', '@Scopes(() => ({ ...shared, dry: {} })) @Table');
    const { entity } = readModels(`import { shared } from 'corp';\n${cow}`);
    expect(entity('Cow').scopes.map(({ name }) => name)).toEqual(['dry']);
    expectMarked('unknown-field', `import { shared } from 'corp';\n${cow}${use(['young'])}`);
  });
});

describe('associations', () => {
  test('a paranoid model removes no parent', () => {
    const body = (hooks) =>
      `@BelongsTo(() => Barn, { foreignKey: 'barnId', onDelete: 'CASCADE', hooks: ${hooks} }) declare barn: Barn;`;
    expectMarked(
      'cascade-remove',
      S('Barn') + S('Cow', body('true'), '@Table({ paranoid: true })') + S('Goat', body('«true»')),
    );
  });

  test('a field does not hide an association of another name', () => {
    const body = `${KEY} @BelongsTo(() => Barn, { as: 'home' }) barn!: Barn; @BelongsTo(() => Barn) «shed»!: Barn;`;
    expectMarked('shadowed-attribute', S('Barn') + S('Cow', body), {
      compilerOptions: { useDefineForClassFields: true },
    });
  });

  test('a key to part of a composite key has no constraint', () => {
    const { member } = readModels(
      S(
        'Barn',
        '@PrimaryKey @Column declare farm: number; @PrimaryKey @Column declare no: number; @Unique @Column declare code: number;',
      ) +
        S(
          'Cow',
          `@BelongsTo(() => Barn, 'farmId') declare first: Barn;
          @BelongsTo(() => Barn, { foreignKey: 'barnCode', targetKey: 'code' }) declare second: Barn;`,
        ),
    );
    expect([member('Cow.first').constrained, member('Cow.second').constrained]).toEqual([false, true]);
  });

  test("a join table that is only a name lies in its model's schema", () => {
    const body = `@BelongsToMany(() => Cow, 'friends', 'cowId', 'friendId') declare friends: Cow[];`;
    const { member } = readModels(S('Cow', body, `@Table({ schema: 'farm' })`));
    expect(member('Cow.friends').joinTable.schema).toBe('farm');
  });
});
