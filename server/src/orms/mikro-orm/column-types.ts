import { asString, type Value } from '../../facts/values';
import type { ColumnType, DeclaredType, ValueKind } from '../../model/member';
import { BIG_NUMBER } from '../reading/loaded-values';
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

export function readColumnType(
  options: Options,
  type: DeclaredType | undefined,
  reader: Reader,
): ColumnType | undefined {
  const raw = options.text('columnType');
  if (raw) return parseColumnType(raw.value, raw.span);
  if (!options.lacks('columnType', 'columnTypes', 'array')) return undefined;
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
  options: Options,
  type: DeclaredType | undefined,
  reader: Reader,
): ValueKind | undefined {
  const written = options.get('type');
  const isBuiltIn = !written || (written.kind !== 'call' && SQL_TYPES[typeName(written) ?? ''] !== undefined);
  if (!column || column.array || !isBuiltIn || !options.lacks('runtimeType')) return undefined;
  if (!BIG_NUMBER.test(column.name)) return undefined;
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
