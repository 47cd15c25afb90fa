import { asNumber, asString, entryOf, type Value } from '../../facts/values';
import type { ColumnType, DeclaredType } from '../../model/member';
import { parseColumnType } from '../reading/members';
import type { Options } from '../reading/options';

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

export function readColumnType(options: Options, type: DeclaredType | undefined): ColumnType | undefined {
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
export function dataType(value: Value): { name: string; args: Value[] } | undefined {
  if (value.kind === 'member') return dataType(value.object);
  const source = value.kind === 'call' ? value.callee : value;
  const name =
    source.kind === 'external' && source.module.startsWith('sequelize')
      ? source.path.find((part) => /^[A-Z\d ]+$/.test(part))
      : undefined;
  return name === undefined ? undefined : { name, args: value.kind === 'call' ? value.args : [] };
}
