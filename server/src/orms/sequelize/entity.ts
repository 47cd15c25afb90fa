import { constant } from '../../facts/values';
import type { Draft } from '../orm';
import type { Applied } from '../reading/decorators';
import { addUnmapped, entityBase, findApplied, inheritedProperties } from '../reading/entity-base';
import type { MappedClass } from '../reading/mapped-class';
import { Options } from '../reading/options';
import type { Reader } from '../reading/reader';
import { ASSOCIATION_DECORATORS, readAssociation, type WrittenAssociation } from './associations';
import { columnOptions, readColumn, TIMESTAMP_DECORATORS } from './columns';
import { addImplicitColumns } from './implicit-columns';
import { addColumnIndexes, readTableIndexes } from './indexes';
import { linkAssociations } from './link';
import { tableName } from './naming';
import { readScopes } from './scopes';

const isMapping = ({ name }: Applied): boolean =>
  name === 'Column' ||
  name === 'ForeignKey' ||
  name in ASSOCIATION_DECORATORS ||
  name in TIMESTAMP_DECORATORS;

export function readModel(chain: [MappedClass, ...MappedClass[]], reader: Reader): Draft {
  const [own] = chain;
  const options = modelOptions(chain);
  const { modelDefaults } = reader.conventions;
  const flag = (name: string, otherwise: boolean): boolean | undefined =>
    options.flag(name, modelDefaults && Boolean(modelDefaults[name] ?? otherwise));
  const underscored = flag('underscored', false);
  const modelName = new Options(findApplied(own, 'Table')?.args[0]).name(['modelName'], own.name)?.value;
  const table = options.name(
    ['tableName'],
    modelName && tableName(modelName, flag('freezeTableName', false), underscored),
  );
  const schema = options.text('schema')?.value;

  const entity = entityBase(chain, own.abstract ? 'abstract' : 'table', options, reader);
  Object.assign(entity, { table: own.abstract ? undefined : table, schema });
  const associations = new Map<string, WrittenAssociation>();
  const properties = inheritedProperties(chain, isMapping);
  for (const { property, mapping } of properties) {
    const association = property.applied.find(({ name }) => name in ASSOCIATION_DECORATORS);
    const timestamp = mapping && TIMESTAMP_DECORATORS[mapping.name];
    // The decorator only sets an option, which `@Table` may override.
    const isSwitchedOff =
      timestamp &&
      ['timestamps', timestamp, ...(timestamp === 'deletedAt' ? ['paranoid'] : [])].some(
        (option) => flag(option, true) === false,
      );
    const column = findApplied(property, 'Column') ?? (association || isSwitchedOff ? undefined : mapping);
    if (!column && !association) addUnmapped(entity, property, '', reader);
    if (association) {
      const { relation, written } = readAssociation(property, association, underscored, reader);
      entity.relations.push(relation);
      associations.set(relation.path, written);
    }
    if (column) {
      const given = columnOptions(property);
      const read = readColumn(property, column, given, underscored, reader);
      entity.columns.push(read);
      addColumnIndexes(entity.indexes, read, property, given);
    }
  }
  entity.indexes.push(...readTableIndexes(options.get('indexes')));
  addImplicitColumns(entity, options, flag, underscored, properties);
  readScopes(entity, chain, findApplied(own, 'Table')?.args[0], reader);
  return { entity, aliases: [], link: (copy, links) => linkAssociations(copy, associations, links) };
}

/** A model inherits the options of its bases, and timestamp decorators set some. */
function modelOptions(chain: MappedClass[]): Options {
  const options = new Options();
  for (const mapped of chain.toReversed()) {
    for (const property of mapped.properties) {
      for (const [decorator, option] of Object.entries(TIMESTAMP_DECORATORS)) {
        const span = findApplied(property, decorator)?.span;
        if (!span) continue;
        options.set(option, constant(property.facts.name, span));
        for (const implied of option === 'deletedAt' ? ['timestamps', 'paranoid'] : ['timestamps'])
          options.set(implied, constant(true, span));
      }
    }
    options.merge(findApplied(mapped, 'Table')?.args[0]);
  }
  return options;
}
