import { asString } from '../../facts/values';
import type { Column, DeclaredType } from '../../model/member';
import type { Applied } from '../reading/decorators';
import type { MappedProperty } from '../reading/mapped-class';
import { memberBase, typeOf } from '../reading/members';
import { Options } from '../reading/options';
import type { Reader } from '../reading/reader';
import { loadedValue, readColumnType } from './column-types';
import { namingOf, type Nesting } from './naming';

export const COLUMN_DECORATORS = ['PrimaryKey', 'Property', 'Enum', 'Formula', 'SerializedPrimaryKey'];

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
