import type { Entity } from '../../model/entity';
import type { Column } from '../../model/member';
import { hasDecorator, unclear, type Code, type OtherSide, type Signature, type Spelling } from '../spelling';
import { ASSOCIATION_DECORATORS } from './associations';
import { INDEX_DECORATORS } from './indexes';

const ASSOCIATION: Signature = { parameters: ['target', 'foreignKey'], optionsAt: [1, 1] };
const SIGNATURES: Partial<Record<string, Signature>> = {
  Column: { parameters: ['type'], optionsAt: [0, 0] },
  AllowNull: { parameters: ['allowNull'], optionsAt: [1, 1], positionalOnly: true },
  ForeignKey: { parameters: ['target'], optionsAt: [1, 1], positionalOnly: true },
  BelongsTo: ASSOCIATION,
  HasMany: ASSOCIATION,
  HasOne: ASSOCIATION,
  BelongsToMany: { parameters: ['target', 'through', 'foreignKey', 'otherKey'], optionsAt: [1, 1] },
};

const DATA_TYPES: Partial<Record<string, string>> = {
  string: 'STRING',
  number: 'INTEGER',
  bigint: 'BIGINT',
  boolean: 'BOOLEAN',
  date: 'DATE',
};

export const spelling: Spelling = {
  signatureOf: (decorator) => SIGNATURES[decorator] ?? { parameters: [], optionsAt: [0, 0] },
  modulesOf: (name) =>
    name === 'NonAttribute'
      ? { any: /^sequelize$/, usual: 'sequelize' }
      : { any: /^sequelize-typescript$/, usual: 'sequelize-typescript' },
  lateType: 'NonAttribute',
  loading: { form: 'includes' },
  setInverse: (mapping, key) => mapping.set('foreignKey', key),

  setForeignKey(mapping, target) {
    if (hasDecorator(mapping.member, 'ForeignKey')) mapping.optionsOf('ForeignKey').set('target', { target });
    else mapping.addDecorator('ForeignKey', [{ target }], 'above');
  },

  setNullable(mapping, nullable) {
    const { member, entity } = mapping;
    if (!hasDecorator(member, 'Column')) unclear('an association or a timestamp');
    const isHabit =
      !member.options.allowNull && entity.columns.some((each) => hasDecorator(each, 'AllowNull'));
    if (hasDecorator(member, 'AllowNull')) mapping.optionsOf('AllowNull').set('allowNull', nullable);
    // Decorators run from the bottom up, and this one needs the column to be there.
    else if (isHabit) mapping.addDecorator('AllowNull', [nullable], 'above');
    else mapping.set('allowNull', nullable);
  },

  setPrimary: (mapping) => mapping.set('primaryKey', true),

  stateType(mapping) {
    const { member } = mapping;
    if (member.kind !== 'column' || !member.untyped) return;
    const { element = '', many } = member.type ?? {};
    const type = DATA_TYPES[element];
    if (!type || many) unclear('no column type follows from the type');
    mapping.set('type', { library: 'DataType', member: type });
  },

  addIndex(mapping, attributes, unique, own) {
    const { entity } = mapping;
    const fields = attributes.map((attribute) => columnNameOf(entity, attribute));
    const isDecorated = (column: Column): boolean =>
      INDEX_DECORATORS.some((name) => hasDecorator(column, name));
    // A new `indexes` would replace those of a base class and of index decorators.
    if (entity.options.indexes && mapping.textOf('indexes') === undefined)
      unclear('the indexes are inherited');
    if (entity.options.indexes || !entity.columns.some(isDecorated))
      return mapping.append('indexes', { object: { unique: unique || undefined, fields } });
    // `@Index` gives the attribute's name, which is wrong wherever the column has another.
    if (!own || own.member.path !== fields[0]) unclear('no decorator can state this index');
    own.addDecorator('Index', [{ object: { unique } }], 'above');
  },

  declareSide(side) {
    const [name = ''] =
      Object.entries(ASSOCIATION_DECORATORS).find(([, kind]) => kind === kindOf(side)) ?? [];
    const options = optionsOf(side);
    const given = Object.entries(options).filter(([, value]) => value !== undefined);
    const { parameters } = SIGNATURES[name] ?? ASSOCIATION;
    const fitsArguments = given.every(([option], at) => option === parameters[at + 1]);
    const rest = fitsArguments ? given.flatMap(([, value]) => value ?? []) : [{ object: options }];
    return {
      decorators: [{ name, args: [{ target: side.source.entity }, ...rest] }],
      optional: true,
      nullable: true,
    };
  },
};

function columnNameOf({ columns }: Entity, attribute: string): string {
  return (
    columns.find(({ path }) => path === attribute)?.name?.value ?? unclear('the column has no known name')
  );
}

/** The side that holds the key is a `BelongsTo`, however many rows may share it. */
function kindOf({ kind, owner }: OtherSide): OtherSide['kind'] {
  return kind === 'one-to-one' && owner ? 'many-to-one' : kind;
}

/** Both sides describe the one key, and the first to be set up has its way, so they must say the same. */
function optionsOf({ kind, source: { relation }, pivot }: OtherSide): Record<string, Code | undefined> {
  const [key, otherKey] = relation.keyAttributes.map(({ name }) => name);
  if (relation.filtered || relation.opaque) unclear('a scope, or options out of sight');
  const text = (option: string): string | undefined => relation.options[option]?.value?.toString();
  const common = { sourceKey: text('targetKey'), targetKey: text('sourceKey') };
  if (!relation.constrained) Object.assign(common, { constraints: false });
  if (kind === 'many-to-many') {
    const table = relation.joinTable?.pivot ? undefined : relation.joinTable?.name?.value;
    const through = pivot ? { target: pivot } : (table ?? unclear('the join table is unknown'));
    return { through, foreignKey: otherKey, otherKey: key, ...common, onDelete: text('onDelete') };
  }
  const byDefault = relation.owner ? 'NO ACTION' : 'CASCADE';
  const onDelete =
    text('onDelete') ?? (relation.constrained && relation.nullable === false ? byDefault : undefined);
  return {
    foreignKey: key ?? unclear('the key is unknown'),
    ...common,
    onDelete,
    onUpdate: text('onUpdate'),
  };
}
