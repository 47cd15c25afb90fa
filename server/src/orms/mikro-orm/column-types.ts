import { asString, type Value } from '../../facts/values';
import type { ColumnType, DeclaredType, ValueKind } from '../../model/member';
import { BIG_NUMBER } from '../reading/loaded-values';
import type { MappedProperty } from '../reading/mapped-class';
import { externalName, parseColumnType } from '../reading/members';
import type { Options } from '../reading/options';
import type { Reader } from '../reading/reader';

/** MikroORM's own type names, in lower case, with what they are on PostgreSQL. */
const SQL_TYPES: Partial<Record<string, string>> = {
  string: 'varchar',
  varchar: 'varchar',
  character: 'char',
  text: 'text',
  uuid: 'uuid',
  number: 'int',
  integer: 'int',
  int: 'int',
  mediumint: 'int',
  smallint: 'smallint',
  tinyint: 'smallint',
  bigint: 'bigint',
  decimal: 'numeric',
  numeric: 'numeric',
  float: 'real',
  double: 'double precision',
  boolean: 'boolean',
  datetime: 'timestamptz',
  timestamptz: 'timestamptz',
  date: 'date',
  time: 'time',
  interval: 'interval',
  json: 'jsonb',
  jsonb: 'jsonb',
  blob: 'bytea',
  buffer: 'bytea',
  uint8array: 'bytea',
  array: 'text[]',
  'string[]': 'text[]',
};

/** The start of a generated column's expression, which MikroORM takes out of `columnType`. */
const GENERATED = /(?:^\s*| generated always )as .*/is;

export function isGeneratedInSql(options: Options): boolean {
  return GENERATED.test(asString(options.get('columnType'))?.value ?? '');
}

export function readColumnType(
  options: Options,
  type: DeclaredType | undefined,
  reader: Reader,
): ColumnType | undefined {
  const raw = options.text('columnType');
  const stated = raw?.value.replace(GENERATED, '');
  if (stated) return parseColumnType(stated, raw?.span);
  if (!options.lacks('columnType', 'columnTypes', 'customType', 'array')) return undefined;
  const written = options.get('type');
  const name = written
    ? typeName(written)
    : reader.setting.typesFrom && type?.reflected?.toLowerCase().replace(/^date$/, 'datetime');
  const sql = SQL_TYPES[name ?? ''];
  if (!sql) return undefined;
  const [length, precision, scale] = ['length', 'precision', 'scale'].map(
    (size) => options.number(size) ?? (options.has(size) ? options.misread() : undefined),
  );
  const sizes = /char/.test(sql)
    ? { length: length ?? (sql === 'varchar' ? 255 : undefined) }
    : sql === 'numeric'
      ? { precision: precision ?? 10, scale: scale ?? 0 }
      : /^time/.test(sql)
        ? { precision: length }
        : {};
  return { ...parseColumnType(sql, written?.span), ...sizes };
}

/** From `'uuid'`, `types.uuid`, `UuidType`, `new BigIntType()` or `Date`. */
function typeName(value: Value): string | undefined {
  const name = asString(value)?.value ?? externalName(value.kind === 'call' ? value.callee : value);
  return name === 'Date' ? 'datetime' : name?.replace(/Type$/, '').toLowerCase();
}

/** Big numbers are converted to the property's type where MikroORM can see it, or as the type's mode says. */
export function loadedValue(
  column: ColumnType | undefined,
  { facts }: MappedProperty,
  options: Options,
  type: DeclaredType | undefined,
  reader: Reader,
): ValueKind | undefined {
  if (!column || column.array || !BIG_NUMBER.test(column.name) || facts.form === 'accessor') return undefined;
  const written = options.get('type');
  // Without a stated type, MikroORM takes that of the value which a new instance starts with.
  const mayConvert = written
    ? written.kind === 'call' || SQL_TYPES[typeName(written) ?? ''] === undefined
    : facts.initializers.some(({ value }) => value !== 'nothing');
  if (mayConvert || !options.lacks('runtimeType', 'customType')) return undefined;
  const { typesFrom, major, database } = reader.setting;
  const isBlind =
    typesFrom === 'reflection'
      ? type?.reflected === 'Object' && reader.setting.compiler.emitDecoratorMetadata
      : typesFrom === undefined && major !== undefined && major >= 7 && reader.conventions.providerIsDefault;
  // Only the SQL type is stated by `type: 'number', columnType: 'bigint'`, and the other converts.
  if (
    !isBlind ||
    (written && options.has('columnType')) ||
    database !== 'postgres' ||
    reader.conventions.parsesNumbers
  )
    return undefined;
  return /int|serial/.test(column.name) ? 'bigint' : 'string';
}
