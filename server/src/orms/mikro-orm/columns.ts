import { asString, type Value } from '../../facts/values';
import type { Column, ColumnType, DeclaredType, ValueKind } from '../../model/member';
import type { Applied } from '../reading/decorators';
import { BIG_NUMBER } from '../reading/loaded-values';
import type { MappedProperty } from '../reading/mapped-class';
import { externalName, memberBase, parseColumnType, typeOf } from '../reading/members';
import { Options } from '../reading/options';
import type { Reader } from '../reading/reader';
import { namingOf, type Nesting } from './naming';

export const COLUMN_DECORATORS = ['PrimaryKey', 'Property', 'Enum', 'Formula', 'SerializedPrimaryKey'];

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

export function columnOptions({ name, args: [first, second] }: Applied): Options {
  if (name === 'Formula' || (name === 'Enum' && first?.kind !== 'object')) return new Options(second);
  return new Options(first);
}

export function readColumn(
  property: MappedProperty,
  mapping: Applied,
  options: Options,
  nesting: Nesting,
  reader: Reader,
): Column {
  const type = typeOf(property, reader);
  const primary = mapping.name === 'PrimaryKey' || options.flag('primary', false) === true;
  const isComputed = /^(?:Formula|SerializedPrimaryKey)$/.test(mapping.name) || options.has('formula');
  const stored = !isComputed && !nesting.inObject && options.flag('persist', true) !== false;
  const isEnum = mapping.name === 'Enum' || options.has('enum', 'items', 'nativeEnumName');
  const columnType = isEnum || !stored ? undefined : readColumnType(options, type, reader);
  const name = options.name(
    ['fieldName', 'name'],
    options.has('fieldNames') ? undefined : namingOf(reader.conventions).of(publicName(property, options)),
  );
  const isGenerated =
    options.flag('autoincrement', primary && /^(?:small|big)?int$/.test(columnType?.name ?? 'int')) !== false;
  return {
    kind: 'column',
    name:
      name && nesting.prefix !== undefined && stored
        ? { ...name, value: nesting.prefix + name.value }
        : undefined,
    columnType,
    untyped: stored && !isEnum && options.lacks('type', 'columnType', 'columnTypes'),
    loadsAs: property.facts.form === 'accessor' ? undefined : loadedValue(columnType, options, type, reader),
    nullable: stored ? nullabilityOf(property, options, type, nesting, reader) : undefined,
    nullableWritten: options.spanOf('nullable'),
    primary,
    filled:
      isGenerated || !stored || options.has('default', 'defaultRaw', 'onCreate', 'generated', 'version'),
    deferred: options.flag('lazy', false) === true,
    ...memberBase(property, mapping, options, type, nesting.path),
    stored,
  };
}

/** A private field that is mapped for an accessor names its column after that. */
export function publicName({ facts }: MappedProperty, options: Options): string {
  return (facts.form === 'accessor' ? undefined : asString(options.get('accessor'))?.value) ?? facts.name;
}

/** The ts-morph provider takes `?:` and `| null` to mean nullable; reflection cannot see them. */
export function nullabilityOf(
  { facts }: MappedProperty,
  options: Options,
  type: DeclaredType | undefined,
  nesting: Nesting,
  { setting }: Reader,
): boolean | undefined {
  const written = options.flag('nullable', false);
  if (nesting.optional !== false) return written || nesting.optional;
  if (written !== false) return written;
  if (options.has('nullable')) return false;
  // MikroORM makes an instance, and if that succeeds takes a property that starts as null to be nullable.
  const mayStartAsNull =
    facts.form === 'parameter' || facts.initializers.some(({ value }) => value === 'nothing');
  if (mayStartAsNull && type?.admitsNull !== false) return undefined;
  if (setting.typesFrom === 'reflection' || !type) return false;
  if (type.admitsNull === false && type.admitsUndefined === false) return false;
  return (setting.typesFrom === 'source' && (type.admitsNull || type.admitsUndefined)) || undefined;
}

function readColumnType(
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
function loadedValue(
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
