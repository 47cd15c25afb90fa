import { asString, isAbsent } from '../../facts/values';
import type { Entity, Inheritance } from '../../model/entity';
import type { Applied } from '../reading/decorators';
import { findApplied } from '../reading/entity-base';
import type { MappedClass } from '../reading/mapped-class';
import { implicitColumn, loosenChildMembers } from '../reading/members';
import { Options } from '../reading/options';
import type { Reader } from '../reading/reader';
import { readColumnType } from './columns';
import { namingOf } from './naming';

export function readInheritance(
  entity: Entity,
  chain: MappedClass[],
  root: MappedClass | undefined,
  child: Applied | undefined,
  reader: Reader,
): Inheritance {
  const given = child?.args[0];
  const discriminatorValue =
    !given || isAbsent(given)
      ? { value: entity.name, span: entity.span }
      : given.kind === 'constant'
        ? { value: String(given.value), span: given.span }
        : undefined;
  if (!root) return { childWritten: child?.span, discriminatorValue };
  loosenChildMembers(entity, chain, root);
  // TypeORM does the same to the root's own embedded columns, though not to those of nested embeds.
  for (const column of entity.columns)
    if (column.nullable === false && column.path.split('.').length === 2)
      Object.assign(column, { nullable: undefined, nullableWritten: undefined });
  return {
    root: root.id,
    strategy: 'single-table',
    childWritten: child?.span,
    discriminatorValue,
    ...addDiscriminator(entity, root, reader),
  };
}

function addDiscriminator(
  entity: Entity,
  root: MappedClass,
  reader: Reader,
): Pick<Inheritance, 'discriminatorColumn' | 'incomplete'> {
  const decorator = findApplied(root, 'TableInheritance');
  const strategy = new Options(decorator?.args[0]);
  const written = strategy.get('column');
  const column = new Options(asString(written) ? undefined : written);
  const isUnnamed = written?.kind === 'object' && column.lacks('name');
  const path = isUnnamed ? 'type' : (asString(written) ?? column.text('name'))?.value;
  if (path === undefined) return { incomplete: strategy.lacks('column') ? decorator?.span : undefined };
  const name = namingOf(reader.conventions).column(path, isUnnamed ? undefined : path, []);
  if (entity.columns.some((each) => each.path === path || (name !== undefined && each.name?.value === name)))
    return { discriminatorColumn: path };
  const columnType = readColumnType(column, undefined, undefined);
  // Without a type it can only be a column that a subclass declares.
  const nullable = column.lacks('type') ? undefined : column.flag('nullable', false);
  entity.columns.push(implicitColumn(path, name, root, { columnType, nullable }));
  const isUntyped = column.lacks('type') && !entity.open && reader.setting.database !== 'mongodb';
  return { discriminatorColumn: path, incomplete: isUntyped ? decorator?.span : undefined };
}
