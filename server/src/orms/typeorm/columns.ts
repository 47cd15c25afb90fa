import { asString, isAbsent, type Value } from '../../facts/values';
import type { Column, ColumnType, DatabaseName, DeclaredType } from '../../model/member';
import type { Applied } from '../reading/decorators';
import { findApplied } from '../reading/entity-base';
import { driverValueOf } from '../reading/loaded-values';
import type { MappedProperty } from '../reading/mapped-class';
import { externalName, memberBase, typeOf } from '../reading/members';
import { Options } from '../reading/options';
import type { Reader } from '../reading/reader';
import { namingOf, type Nesting } from './naming';

interface ColumnDecorator {
  type?: string;
  /** The type holds whatever the options say. */
  forcesType?: true;
  primary?: true;
  filled?: true;
  nullable?: true;
}

export const COLUMN_DECORATORS: Partial<Record<string, ColumnDecorator>> = {
  Column: {},
  ViewColumn: {},
  VirtualColumn: { filled: true },
  PrimaryColumn: { primary: true },
  PrimaryGeneratedColumn: { primary: true, filled: true, type: 'int' },
  ObjectIdColumn: { primary: true, filled: true },
  CreateDateColumn: { filled: true, type: 'timestamp' },
  UpdateDateColumn: { filled: true, type: 'timestamp' },
  DeleteDateColumn: { filled: true, type: 'timestamp', nullable: true },
  VersionColumn: { filled: true, type: 'int', forcesType: true },
  TreeLevelColumn: { filled: true, type: 'int', forcesType: true },
};

const OF_CONSTRUCTOR: Partial<Record<string, string>> = {
  String: 'varchar',
  Number: 'int',
  Boolean: 'boolean',
  Date: 'timestamp',
};

export function columnOptions({ name, args }: Applied): Options {
  const [first, second] = args;
  const startsWithType =
    first !== undefined &&
    first.kind !== 'object' &&
    (!isAbsent(second) || first.kind === 'constant' || isConstructor(first));
  const options = new Options(startsWithType ? second : first);
  if (startsWithType && name === 'PrimaryGeneratedColumn') options.set('generated', first);
  else if (startsWithType && !options.has('type')) options.set('type', first);
  return options;
}

export function readColumn(
  property: MappedProperty,
  mapping: Applied,
  options: Options,
  nesting: Nesting,
  reader: Reader,
): Column {
  const decorator = COLUMN_DECORATORS[mapping.name] ?? {};
  const type = typeOf(property, reader);
  const generator = asString(options.get('generated') ?? findApplied(property, 'Generated')?.args[0])?.value;
  const isTableColumn = !/^(?:ViewColumn|VirtualColumn|ObjectIdColumn)$/.test(mapping.name);
  const implied = generator === 'uuid' ? 'uuid' : generator === 'rowid' ? 'int8' : decorator.type;
  const stated = isTableColumn ? readColumnType(options, implied, type) : undefined;
  const forced = generator === 'uuid' || decorator.forcesType ? implied : undefined;
  const columnType = stated && forced ? { ...stated, name: forced } : stated;
  const primary = decorator.primary ?? options.flag('primary', false) === true;
  const nullable = !isTableColumn ? undefined : !primary && (decorator.nullable ?? isNullable(options));
  const keepsText = columnType?.name === 'date' && !columnType.array;
  return {
    kind: 'column',
    name: columnName(property.facts.name, options, nesting, reader),
    columnType,
    untyped:
      isTableColumn &&
      reader.setting.database !== 'mongodb' &&
      implied === undefined &&
      options.lacks('type'),
    loadsAs: !options.lacks('transformer')
      ? undefined
      : keepsText
        ? 'string'
        : driverValueOf(columnType, reader),
    nullable,
    nullableWritten: options.spanOf('nullable'),
    primary,
    filled:
      decorator.filled ??
      (options.has('default', 'generated', 'asExpression') ||
        options.flag('insert', true) === false ||
        findApplied(property, 'Generated') !== undefined),
    deferred: options.flag('select', true) === false,
    ...memberBase(property, mapping, options, type, nesting.path),
    stored: mapping.name !== 'VirtualColumn',
  };
}

/** A default of null makes a column nullable, unless the mapping says otherwise. */
function isNullable(options: Options): boolean | undefined {
  return options.flag('nullable', options.isNull('default'));
}

function columnName(
  property: string,
  options: Options,
  { prefixes }: Nesting,
  reader: Reader,
): DatabaseName | undefined {
  const given = options.text('name');
  if (!prefixes || (!given && !options.lacks('name'))) return undefined;
  const value = namingOf(reader.conventions).column(property, given?.value || undefined, prefixes);
  return value === undefined ? undefined : { value, written: given?.span };
}

export function readColumnType(
  options: Options,
  implied: string | undefined,
  type: DeclaredType | undefined,
): ColumnType | undefined {
  const written = options.get('type');
  const name = written
    ? (asString(written)?.value.toLowerCase() ?? OF_CONSTRUCTOR[externalName(written) ?? ''])
    : options.lacks('type')
      ? (implied ?? OF_CONSTRUCTOR[type?.reflected ?? ''])
      : undefined;
  const [length, precision, scale] = ['length', 'precision', 'scale'].map((size) => {
    return options.number(size) ?? (options.has(size) ? options.misread() : undefined);
  });
  return name === undefined
    ? undefined
    : {
        name,
        written: written?.span,
        length,
        precision,
        scale,
        array: options.flag('array', false) === true,
      };
}

function isConstructor(value: Value): boolean {
  return value.kind === 'external' && value.module === '';
}
