import { asNumber, asString, constant, entryOf, type Value } from '../../facts/values';
import type { Column, ColumnType, DeclaredType } from '../../model/member';
import type { Applied } from '../reading/decorators';
import { findApplied } from '../reading/entity-base';
import { driverValueOf } from '../reading/loaded-values';
import type { MappedProperty } from '../reading/mapped-class';
import { memberBase, parseColumnType, typeOf } from '../reading/members';
import { Options } from '../reading/options';
import type { Reader } from '../reading/reader';
import { columnName } from './naming';

export const TIMESTAMP_DECORATORS: Record<string, string> = {
  CreatedAt: 'createdAt',
  UpdatedAt: 'updatedAt',
  DeletedAt: 'deletedAt',
};

const SQL_TYPES: Partial<Record<string, string>> = {
  STRING: 'varchar(255)',
  CHAR: 'char(255)',
  TEXT: 'text',
  CITEXT: 'citext',
  UUID: 'uuid',
  SMALLINT: 'smallint',
  INTEGER: 'int',
  BIGINT: 'bigint',
  DECIMAL: 'numeric',
  REAL: 'real',
  FLOAT: 'double precision',
  DOUBLE: 'double precision',
  BOOLEAN: 'boolean',
  DATE: 'timestamptz',
  DATEONLY: 'date',
  TIME: 'time',
  JSON: 'json',
  JSONB: 'jsonb',
  BLOB: 'bytea',
  ENUM: 'enum',
  INET: 'inet',
  CIDR: 'cidr',
  TSVECTOR: 'tsvector',
  VIRTUAL: 'virtual',
};
const OF_REFLECTED: Partial<Record<string, string>> = {
  String: 'STRING',
  Number: 'INTEGER',
  BigInt: 'BIGINT',
  Boolean: 'BOOLEAN',
  Date: 'DATE',
};
const OPTION_DECORATORS: Partial<Record<string, string>> = {
  PrimaryKey: 'primaryKey',
  AutoIncrement: 'autoIncrement',
  AllowNull: 'allowNull',
  Default: 'defaultValue',
  Unique: 'unique',
};

/** The options of `@Column`, with those that the decorators above it add. */
export function columnOptions({ applied }: MappedProperty): Options {
  const [first] = findApplied({ applied }, 'Column')?.args ?? [];
  const isType = first !== undefined && (first.kind === 'constant' || dataType(first) !== undefined);
  const options = new Options(isType ? undefined : first);
  if (isType) options.set('type', first);
  for (const { name, args, span } of applied) {
    const option = OPTION_DECORATORS[name];
    if (option)
      options.set(
        option,
        option === 'defaultValue' ? constant(true, span) : (args[0] ?? constant(true, span)),
      );
    if (name === 'addAttributeOptions') options.merge(args[0]);
  }
  return options;
}

export function readColumn(
  property: MappedProperty,
  mapping: Applied,
  options: Options,
  underscored: boolean | undefined,
  reader: Reader,
): Column {
  const type = typeOf(property, reader);
  const timestamp = findApplied(property, ...Object.keys(TIMESTAMP_DECORATORS))?.name;
  const isColumn = findApplied(property, 'Column') !== undefined;
  const columnType = isColumn
    ? readColumnType(options, type)
    : timestamp
      ? parseColumnType('timestamptz')
      : undefined;
  const primary = options.flag('primaryKey', false) === true;
  const stored = columnType?.name !== 'virtual';
  const foreignKey = findApplied(property, 'ForeignKey');
  const isPlain = options.lacks('get') && property.facts.form !== 'accessor';
  const byDefault = isColumn ? true : timestamp ? timestamp === 'DeletedAt' : undefined;
  return {
    kind: 'column',
    name: stored ? options.name(['field'], columnName(property.facts.name, underscored)) : undefined,
    columnType: stored ? columnType : undefined,
    untyped: isColumn && options.lacks('type'),
    loadsAs: !isPlain
      ? undefined
      : columnType?.name === 'date' && !columnType.array
        ? 'string'
        : driverValueOf(columnType, reader),
    nullable: stored && isPlain ? !primary && options.flag('allowNull', byDefault) : undefined,
    nullableWritten: options.spanOf('allowNull'),
    primary,
    filled: timestamp !== undefined || options.has('defaultValue', 'autoIncrement'),
    deferred: false,
    references: foreignKey && reader.target(foreignKey.args[0], undefined, foreignKey.span),
    ...memberBase(property, mapping, options, type),
    stored,
  };
}

function readColumnType(options: Options, type: DeclaredType | undefined): ColumnType | undefined {
  const written = options.get('type');
  const raw = asString(written);
  if (raw) return parseColumnType(raw.value, raw.span);
  if (written) return toColumnType(written);
  const sql = options.lacks('type') ? SQL_TYPES[OF_REFLECTED[type?.reflected ?? ''] ?? ''] : undefined;
  return sql === undefined ? undefined : parseColumnType(sql);
}

function toColumnType(written: Value): ColumnType | undefined {
  const { name = '', args = [] } = dataType(written) ?? {};
  const [first, second] = args;
  if (name === 'ARRAY') {
    const item = first && toColumnType(first);
    return item && { ...item, written: written.span, array: true };
  }
  const sql = SQL_TYPES[name];
  if (!sql) return undefined;
  const type = parseColumnType(sql, written.span);
  if (!first || !/^(?:STRING|CHAR|DECIMAL|FLOAT)$/.test(name)) return type;
  const size = asNumber(
    first.kind === 'object' ? (entryOf(first, 'length') ?? entryOf(first, 'precision')) : first,
  );
  if (size === undefined || name === 'FLOAT') return undefined;
  return name === 'DECIMAL'
    ? { ...type, precision: size, scale: asNumber(entryOf(first, 'scale') ?? second) }
    : { ...type, length: size };
}

/** Reads `DataType.STRING`, `DataType.STRING(40)` and `DataType.INTEGER(4).UNSIGNED`. */
function dataType(value: Value): { name: string; args: Value[] } | undefined {
  if (value.kind === 'member') return dataType(value.object);
  const source = value.kind === 'call' ? value.callee : value;
  const name =
    source.kind === 'external' && source.module.startsWith('sequelize')
      ? source.path.find((part) => /^[A-Z\d ]+$/.test(part))
      : undefined;
  return name === undefined ? undefined : { name, args: value.kind === 'call' ? value.args : [] };
}
