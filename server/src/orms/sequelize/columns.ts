import { constant } from '../../facts/values';
import type { Column } from '../../model/member';
import type { Applied } from '../reading/decorators';
import { findApplied } from '../reading/entity-base';
import { driverValueOf } from '../reading/loaded-values';
import type { MappedProperty } from '../reading/mapped-class';
import { memberBase, parseColumnType, typeOf } from '../reading/members';
import { Options } from '../reading/options';
import type { Reader } from '../reading/reader';
import { dataType, readColumnType } from './column-types';
import { columnName } from './naming';

/** `addAttribute` is what `@Column` comes down to, and a project's own decorator may call it. */
export const COLUMN_DECORATORS = ['Column', 'addAttribute'];

export const TIMESTAMP_DECORATORS: Record<string, string> = {
  CreatedAt: 'createdAt',
  UpdatedAt: 'updatedAt',
  DeletedAt: 'deletedAt',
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
  const [first] = findApplied({ applied }, ...COLUMN_DECORATORS)?.args ?? [];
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
  const isColumn = findApplied(property, ...COLUMN_DECORATORS) !== undefined;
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
