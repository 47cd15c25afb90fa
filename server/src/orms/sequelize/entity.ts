import type { Entity } from '../../model/entity';
import type { Draft } from '../orm';
import type { Applied } from '../reading/decorators';
import {
  addUnmapped,
  entityBase,
  findApplied,
  inheritedProperties,
  type InheritedProperty,
} from '../reading/entity-base';
import type { MappedClass, MappedProperty } from '../reading/mapped-class';
import { Options } from '../reading/options';
import type { Reader } from '../reading/reader';
import { ASSOCIATION_DECORATORS, readAssociation, type WrittenAssociation } from './associations';
import { COLUMN_DECORATORS, columnOptions, readColumn, TIMESTAMP_DECORATORS } from './columns';
import { addImplicitColumns } from './implicit-columns';
import { addColumnIndexes, readTableIndexes } from './indexes';
import { linkAssociations } from './link';
import { readModelOptions, type ModelOptions } from './model-options';
import { tableName } from './naming';
import { readScopes } from './scopes';

const isAssociation = ({ name }: Applied): boolean => name in ASSOCIATION_DECORATORS;
const isColumn = ({ name }: Applied): boolean => COLUMN_DECORATORS.includes(name);
const isMark = ({ name }: Applied): boolean => name === 'ForeignKey' || name in TIMESTAMP_DECORATORS;
const isMapping = (applied: Applied): boolean =>
  isColumn(applied) || isAssociation(applied) || isMark(applied);
/** The functions behind the decorators, with which a project's own may map anything. */
const isLowLevel = ({ name }: Applied): boolean =>
  /^(?:add|set)(?:Attributes?|Associations?|ForeignKeys?|Options)$/.test(name);

export function readModel(chain: [MappedClass, ...MappedClass[]], reader: Reader): Draft {
  const [own] = chain;
  const model = readModelOptions(chain, reader);
  const { written: options, underscored } = model;
  const modelName = new Options(findApplied(own, 'Table')?.args[0]).name(['modelName'], own.name)?.value;
  const table = options.name(
    ['tableName'],
    modelName && tableName(modelName, model.flag('freezeTableName', false), underscored),
  );
  const schema = options.text('schema')?.value ?? model.text('schema');

  const entity = entityBase(chain, own.abstract ? 'abstract' : 'table', options, reader);
  Object.assign(entity, { table: own.abstract ? undefined : table, schema });
  const associations = new Map<string, WrittenAssociation>();
  const properties = inheritedProperties(chain, isMapping);
  for (const property of properties.map(withRedeclarations)) {
    const linked = property.applied.filter(isAssociation);
    const column =
      property.applied.find(isColumn) ?? (linked.length > 0 ? undefined : markOf(property, model));
    if (!column && linked.length === 0) addUnmapped(entity, property, '', reader);
    // With `as`, one property may carry several.
    for (const association of linked) {
      const { relation, written } = readAssociation(property, association, model, reader);
      entity.relations.push(relation);
      associations.set(relation.path, written);
    }
    if (column) {
      const given = columnOptions(property);
      const read = readColumn(property, column, given, underscored, reader);
      entity.columns.push(read);
      addColumnIndexes(entity.indexes, read, property, given, options.has('indexes'));
    }
  }
  if (mapsOutOfSight(chain)) Object.assign(entity, { open: true, allNamesKnown: false });
  entity.indexes.push(...readTableIndexes(options.get('indexes')));
  addImplicitColumns(entity, model, properties);
  doubtRequiredKeys(entity, associations);
  readScopes(entity, chain, model, reader);
  return { entity, aliases: [], link: (copy, links) => linkAssociations(copy, associations, links) };
}

function mapsOutOfSight(chain: MappedClass[]): boolean {
  const isUnread = (applied: Applied): boolean => isLowLevel(applied) && !isColumn(applied);
  return chain.some(
    ({ applied, properties }) =>
      applied.some(isLowLevel) || properties.some((each) => each.applied.some(isUnread)),
  );
}

/** Only `@Column` or an association replaces what a base class declares, and a `@ForeignKey` outlives that too. */
function withRedeclarations({ property, overridden }: InheritedProperty): MappedProperty {
  if (overridden.length === 0) return property;
  const all = [property, ...overridden];
  const source =
    all.find((each) => each.applied.some(isColumn) || each.applied.some(isAssociation)) ?? property;
  const at = all.indexOf(source);
  const nearer = all.slice(0, at).flatMap(({ applied }) => applied);
  const further = all.slice(at + 1).flatMap((each) => findApplied(each, 'ForeignKey') ?? []);
  return { ...source, applied: [...source.applied, ...nearer, ...further] };
}

/** What stands for an attribute without `@Column`. A timestamp's decorator sets an option that `@Table` may override. */
function markOf(property: MappedProperty, { flag }: ModelOptions): Applied | undefined {
  const mark = property.applied.find(isMark);
  const timestamp = mark && TIMESTAMP_DECORATORS[mark.name];
  if (!timestamp) return mark;
  const needed = ['timestamps', timestamp, ...(timestamp === 'deletedAt' ? ['paranoid'] : [])];
  return needed.some((option) => flag(option, true) === false) ? undefined : mark;
}

/** An association's `allowNull: false` holds for an attribute that states none, if it is the first to be set up. */
function doubtRequiredKeys(
  { relations, columns }: Entity,
  associations: Map<string, WrittenAssociation>,
): void {
  for (const { kind, path, target } of relations) {
    const key = associations.get(path)?.keys[0];
    if (kind !== 'many-to-one' || key?.nullable !== false) continue;
    const column = columns.find((each) =>
      key.name ? each.path === key.name.value : each.references && each.references.id === target.id,
    );
    if (column?.nullable && !column.nullableWritten) column.nullable = undefined;
  }
}
