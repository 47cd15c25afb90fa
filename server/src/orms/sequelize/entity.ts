import { asString, constant } from '../../facts/values';
import type { Entity } from '../../model/entity';
import type { Column } from '../../model/member';
import type { Draft } from '../orm';
import type { Applied } from '../reading/decorators';
import { addUnmapped, entityBase, findApplied, inheritedProperties } from '../reading/entity-base';
import type { MappedClass } from '../reading/mapped-class';
import { implicitColumn, parseColumnType } from '../reading/members';
import { Options } from '../reading/options';
import type { Reader } from '../reading/reader';
import { ASSOCIATION_DECORATORS, readAssociation, type WrittenAssociation } from './associations';
import { columnOptions, readColumn, TIMESTAMP_DECORATORS } from './columns';
import { addColumnIndexes, readTableIndexes } from './indexes';
import { linkAssociations } from './link';
import { columnName, tableName } from './naming';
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
  for (const { property, mapping } of inheritedProperties(chain, isMapping)) {
    const association = property.applied.find(({ name }) => name in ASSOCIATION_DECORATORS);
    const isSwitchedOff =
      mapping && mapping.name in TIMESTAMP_DECORATORS && flag('timestamps', true) === false;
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
  addImplicitColumns(entity, options, flag, underscored);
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

function addImplicitColumns(
  entity: Entity,
  options: Options,
  flag: (name: string, otherwise: boolean) => boolean | undefined,
  underscored: boolean | undefined,
): void {
  const add = (path: string, type: string, rest: Partial<Column>): void => {
    if (entity.columns.some((column) => column.path === path)) return;
    entity.columns.push(
      implicitColumn(path, columnName(path, underscored), entity, {
        columnType: parseColumnType(type),
        ...rest,
      }),
    );
  };
  // A key that cannot be seen may be there all the same.
  const mayHaveKey = entity.open || entity.columns.some(({ primary, opaque }) => primary || opaque);
  if (!entity.columns.some(({ primary }) => primary))
    add('id', 'int', mayHaveKey ? { stored: false, primary: true } : { primary: true, nullable: false });

  const addOptional = (option: string, isOn: boolean | undefined, type: string, nullable: boolean): void => {
    if (isOn === false || flag(option, true) === false) return;
    add(asString(options.get(option))?.value ?? option, type, isOn ? { nullable } : { stored: false });
  };
  const timestamps = flag('timestamps', true);
  addOptional('createdAt', timestamps, 'timestamptz', false);
  addOptional('updatedAt', timestamps, 'timestamptz', false);
  addOptional(
    'deletedAt',
    timestamps === false ? false : flag('paranoid', false) && timestamps,
    'timestamptz',
    true,
  );
  addOptional('version', flag('version', false), 'int', false);
}
