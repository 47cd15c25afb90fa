import { asString } from '../../facts/values';
import type { Column, DatabaseName, DeclaredType } from '../../model/member';
import type { Applied } from '../reading/decorators';
import type { MappedProperty } from '../reading/mapped-class';
import { memberBase, typeOf } from '../reading/members';
import { Options } from '../reading/options';
import type { Reader } from '../reading/reader';
import { isGeneratedInSql, loadedValue, readColumnType } from './column-types';
import { namingOf, type Nesting } from './naming';

export const COLUMN_DECORATORS = ['PrimaryKey', 'Property', 'Enum', 'Formula', 'SerializedPrimaryKey'];

export function columnOptions({ name, args: [first, second] }: Applied): Options {
  if (name === 'Formula') return new Options(second);
  return new Options(name === 'Enum' && first?.kind === 'function' ? undefined : first);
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
  const isComputed =
    /^(?:Formula|SerializedPrimaryKey)$/.test(mapping.name) ||
    options.has('formula', 'serializedPrimaryKey') ||
    property.facts.form === 'method';
  const stored = !isComputed && !nesting.inObject && options.flag('persist', true) !== false;
  const isEnum = mapping.name === 'Enum' || options.has('enum', 'items', 'nativeEnumName');
  const columnType = isEnum || !stored ? undefined : readColumnType(options, type, reader);
  const isGenerated =
    options.flag('autoincrement', primary && /^(?:small|big)?int$/.test(columnType?.name ?? 'int')) !==
      false || isGeneratedInSql(options);
  return {
    kind: 'column',
    name: stored ? columnName(property, options, nesting, reader) : undefined,
    columnType,
    untyped: stored && !isEnum && options.lacks('type', 'columnType', 'columnTypes'),
    loadsAs: loadedValue(columnType, property, options, type, reader),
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

/** An embed's prefix goes through the naming strategy with the property's name, but not with a stated one. */
export function columnName(
  property: MappedProperty,
  options: Options,
  { prefix }: Nesting,
  reader: Reader,
): DatabaseName | undefined {
  const derived = namingOf(reader.conventions).of((prefix ?? '') + publicName(property, options));
  const name = options.name(['fieldName', 'name'], options.has('fieldNames') ? undefined : derived);
  if (prefix === undefined) return undefined;
  return name?.written ? { value: prefix + name.value, written: name.written } : name;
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
