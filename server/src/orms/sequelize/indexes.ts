import { asString, entryOf, isTruthy, itemsOf, type Value } from '../../facts/values';
import type { Span } from '../../findings/finding';
import type { Index } from '../../model/entity';
import type { Column } from '../../model/member';
import { indexOn } from '../reading/indexes';
import type { MappedProperty } from '../reading/mapped-class';
import { readable } from '../reading/members';
import { Options } from '../reading/options';

/** `@Index`, and the decorators that `createIndexDecorator` makes. */
export const INDEX_DECORATORS = ['Index', 'createIndexDecorator'];

/** The `indexes` of `@Table`. */
export function readTableIndexes(indexes: Value | undefined): Index[] {
  return itemsOf(indexes).map((written) => {
    const options = new Options(written);
    const fields = itemsOf(options.get('fields')).map((field) =>
      asString(field.kind === 'object' ? (entryOf(field, 'name') ?? entryOf(field, 'attribute')) : field),
    );
    const index = indexWith(options, written.span);
    return {
      ...index,
      fields: readable(fields),
      opaque: index.opaque || fields.length === 0 || fields.includes(undefined),
    };
  });
}

/**
 * Adds a column to the indexes that its decorators and options name. Columns that give one name share an index.
 * Those of index decorators `areReplaced` where `@Table` has `indexes`, and Sequelize then never creates them.
 */
export function addColumnIndexes(
  indexes: Index[],
  column: Column,
  { applied }: MappedProperty,
  options: Options,
  areReplaced: boolean,
): void {
  const add = (index: Index): void => {
    const shared = index.name && indexes.find(({ name }) => name?.value === index.name?.value);
    if (shared)
      Object.assign(shared, {
        fields: [...shared.fields, ...index.fields],
        unique: shared.unique || index.unique,
      });
    else indexes.push(index);
  };
  const unique = options.get('unique');
  if (unique && options.flag('unique', false)) {
    add({ ...indexOn(column, true, unique.span), name: asString(entryOf(unique, 'name') ?? unique) });
  }
  for (const { name, args, span } of applied) {
    if (!INDEX_DECORATORS.includes(name)) continue;
    const given = asString(args[0]);
    const index = indexWith(new Options(given ? undefined : args[0]), span);
    add({
      ...index,
      name: given ?? index.name,
      fields: [{ value: column.path, span: column.span }],
      // Without a name, nothing tells which other columns a made decorator is on.
      opaque: index.opaque || (name !== 'Index' && !index.name),
      managed: !areReplaced,
    });
  }
}

function indexWith(options: Options, span: Span): Index {
  const type = options.get('type');
  const unique = options.get('unique');
  return {
    span,
    name: asString(options.get('name')),
    unique:
      (unique !== undefined && isTruthy(unique) === true) || asString(type)?.value.toUpperCase() === 'UNIQUE',
    fields: [],
    fieldsBy: 'column',
    opaque: options.flag('unique', false) === undefined || options.opaque,
    where: options.has('where') || undefined,
    managed: true,
  };
}
