import { asString, entryOf, type Value } from '../../facts/values';
import type { Span } from '../../findings/finding';
import type { JoinTable, Relation, RelationKind, Target, Written } from '../../model/member';
import type { Applied } from '../reading/decorators';
import { findApplied } from '../reading/entity-base';
import { chainOf, type MappedProperty } from '../reading/mapped-class';
import { deleteRuleOf, memberBase, plainRelation, typeOf } from '../reading/members';
import { Options } from '../reading/options';
import type { Reader } from '../reading/reader';
import type { ModelOptions } from './model-options';
import { columnName } from './naming';

export const ASSOCIATION_DECORATORS: Partial<Record<string, RelationKind>> = {
  BelongsTo: 'many-to-one',
  HasMany: 'one-to-many',
  HasOne: 'one-to-one',
  BelongsToMany: 'many-to-many',
};

/** A `foreignKey` or `otherKey` option. */
export interface WrittenKey {
  name?: Written<string>;
  /** Not named, for certain, so that Sequelize looks for a `@ForeignKey`. */
  inferred: boolean;
  nullable?: boolean;
  /** The column that Sequelize adds to this model or its join table, if no attribute has the key's name. */
  addedColumn?: string;
}

export interface WrittenAssociation {
  keys: WrittenKey[];
  sourceKey?: Written<string>;
  targetKey?: Written<string>;
  /** A through model with a key of its own gets a unique constraint on the pair, unless that is turned off. */
  pairIsUnique: boolean;
}

export function readAssociation(
  property: MappedProperty,
  mapping: Applied,
  { underscored, flag }: ModelOptions,
  reader: Reader,
): { relation: Relation; written: WrittenAssociation } {
  const kind = ASSOCIATION_DECORATORS[mapping.name] ?? 'many-to-one';
  const [target, second, third, fourth] = mapping.args;
  const isManyToMany = kind === 'many-to-many';
  const secondIsOptions = second?.kind !== 'constant' && second?.kind !== 'function';
  const options = new Options(secondIsOptions ? second : undefined);
  if (!secondIsOptions) options.set(isManyToMany ? 'through' : 'foreignKey', second);
  if (!secondIsOptions && isManyToMany) {
    options.set('foreignKey', third);
    options.set('otherKey', fourth);
  }
  const onDelete = deleteRuleOf(options, 'onDelete');
  // A paranoid model's `destroy()` only marks its own row.
  const removes =
    onDelete?.value === 'cascade' &&
    !isManyToMany &&
    options.flag('hooks', false) === true &&
    flag('paranoid', false) === false;
  const path = options.text('as')?.value ?? property.facts.name;
  const through = options.get('through');
  const written: WrittenAssociation = {
    keys: (isManyToMany ? ['foreignKey', 'otherKey'] : ['foreignKey']).map((name) =>
      readKey(options, name, underscored),
    ),
    sourceKey: options.text('sourceKey'),
    targetKey: options.text('targetKey'),
    pairIsUnique:
      new Options(through?.kind === 'object' ? through : undefined).flag('unique', true) !== false,
  };
  const relation: Relation = {
    // V8 is slow to add to a literal that starts with a spread.
    owner: kind === 'many-to-one' || isManyToMany,
    ...plainRelation(kind, modelOf(target, mapping.span, reader), property, options),
    joinTable: isManyToMany ? readThrough(through, reader) : undefined,
    onDelete,
    effectiveOnDelete: onDelete?.value,
    constrained: options.flag('constraints', true) === true,
    cascade: {
      insert: false,
      update: false,
      remove: removes,
      written: removes ? options.spanOf('hooks') : undefined,
    },
    filtered: options.has('scope') || entryOf(through, 'scope') !== undefined,
    ...memberBase(property, mapping, options, typeOf(property, reader)),
  };
  // Under another name the rows never reach the decorated property, whatever its type and value.
  if (path !== relation.path)
    Object.assign(relation, { path, type: undefined, isField: false, initializers: [] });
  return { relation, written };
}

/** A class without `@Table` takes that of its base, and then stands for a model that cannot be told here. */
function modelOf(written: Value | undefined, fallback: Span, reader: Reader): Target {
  const target = reader.target(written, undefined, fallback);
  const value = target.status === 'not-entity' ? reader.targetValue(written) : undefined;
  const mayInherit =
    value?.kind === 'class' &&
    chainOf(value, reader).some((each) => each.unknownBase ?? findApplied(each, 'Table'));
  return mayInherit ? { ...target, status: 'unresolved' } : target;
}

function readKey(options: Options, option: string, underscored: boolean | undefined): WrittenKey {
  const value = options.get(option);
  const details = new Options(value?.kind === 'object' ? value : undefined);
  const name = value?.kind === 'object' ? details.text('name') : options.text(option);
  return {
    name,
    inferred: value?.kind === 'object' ? details.lacks('name') : options.lacks(option),
    nullable: details.flag('allowNull', undefined),
    addedColumn: details.name(['field'], name && columnName(name.value, underscored))?.value,
  };
}

function readThrough(through: Value | undefined, reader: Reader): JoinTable {
  const model = through?.kind === 'object' ? entryOf(through, 'model') : through;
  const table = asString(model);
  return {
    name: table && { value: table.value, written: table.span },
    ownerColumns: [],
    targetColumns: [],
    pivot: model && !table ? modelOf(model, model.span, reader) : undefined,
  };
}
