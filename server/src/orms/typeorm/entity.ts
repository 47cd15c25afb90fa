import { asString, isAbsent } from '../../facts/values';
import type { Entity } from '../../model/entity';
import type { Draft } from '../orm';
import type { Applied } from '../reading/decorators';
import { entityBase, findApplied } from '../reading/entity-base';
import type { MappedClass } from '../reading/mapped-class';
import { implicitColumn, parseColumnType, readable } from '../reading/members';
import { Options } from '../reading/options';
import type { Reader } from '../reading/reader';
import { completeIndexPaths } from './indexes';
import { readInheritance } from './inheritance';
import { linkRelations } from './link';
import { MemberReader } from './members';
import { namingOf, prefixed } from './naming';

export const ENTITY_DECORATORS = ['Entity', 'ChildEntity', 'ViewEntity'];

const TREE_COLUMNS: Partial<Record<string, { names: string[]; type: string; nullable: boolean }>> = {
  'materialized-path': { names: ['mpath'], type: 'varchar', nullable: true },
  'nested-set': { names: ['nsleft', 'nsright'], type: 'int', nullable: false },
};

export function readEntity(chain: [MappedClass, ...MappedClass[]], reader: Reader): Draft {
  const [own] = chain;
  const decorator = findApplied(own, ...ENTITY_DECORATORS);
  const child = decorator?.name === 'ChildEntity' ? decorator : undefined;
  const root = (child ? chain : [own]).find(
    (each) => findApplied(each, 'TableInheritance') && findApplied(each, 'Entity', 'ViewEntity'),
  );
  const tableClass = child ? root : own;
  const tableDecorator = tableClass && findApplied(tableClass, 'Entity', 'ViewEntity');
  const options = entityOptions(tableDecorator);
  const naming = namingOf(reader.conventions);
  const table = tableClass && options.name(['name'], naming.table(tableClass.name));
  const schema = options.text('schema')?.value;
  const managed = options.flag('synchronize', true) === true;

  const entity = entityBase(
    chain,
    tableDecorator?.name === 'ViewEntity' ? 'view' : 'table',
    child ? new Options() : options,
    reader,
  );
  Object.assign(entity, { table: prefixed(table, reader.setting), schema, managed });
  const members = new MemberReader(entity, reader);
  members.read(chain);
  completeIndexPaths(entity);
  // TypeORM checks nothing of a view at start-up.
  if (entity.kind === 'view') for (const column of entity.columns) column.untyped = false;
  // MongoDB needs no column types.
  if (entity.columns.some(({ decorators }) => decorators[0]?.value === 'ObjectIdColumn'))
    for (const column of entity.columns)
      Object.assign(column, { untyped: false, loadsAs: undefined, nullable: undefined });
  const order = child ? undefined : options.get('orderBy');
  entity.namedFields = readable(reader.paths(order)).map((field) => ({ ...field, usage: 'order' }));
  if (child || root) entity.inheritance = readInheritance(entity, chain, root, child, reader);
  linkTree(entity);
  addTreeColumns(entity, findApplied(own, 'Tree') ?? (root && findApplied(root, 'Tree')));
  if (own.abstract && !entity.columns.some(({ primary }) => primary) && !entity.open)
    entity.kind = 'abstract';

  const aliases = table?.written && !child ? [table.value] : [];
  return { entity, aliases, link: (copy, links) => linkRelations(copy, members.joins, naming, links) };
}

function entityOptions(decorator: Applied | undefined): Options {
  const [first, second] = decorator?.args ?? [];
  if (first?.kind === 'object') return new Options(first);
  const options = new Options(second);
  // An argument that cannot be read may be the name, or all of the options.
  if (!asString(first) && isAbsent(second)) options.merge(first);
  else options.set('name', first);
  return options;
}

/** `@TreeParent` and `@TreeChildren` are each other's inverse without saying so. */
function linkTree(entity: Entity): void {
  const side = (name: string): Entity['relations'][number] | undefined =>
    entity.relations.find(({ decorators }) => decorators[0]?.value === name);
  const [parent, children] = [side('TreeParent'), side('TreeChildren')];
  if (children)
    Object.assign(
      children,
      parent ? { inverse: { value: parent.path, span: children.target.span } } : { inverseUnreadable: true },
    );
}

function addTreeColumns(entity: Entity, tree: Applied | undefined): void {
  const kind = asString(tree?.args[0])?.value;
  const { names = [], type = '', nullable } = TREE_COLUMNS[kind ?? ''] ?? {};
  for (const name of names) {
    if (!entity.columns.some(({ path }) => path === name))
      entity.columns.push(
        implicitColumn(name, name, entity, { columnType: parseColumnType(type), nullable }),
      );
  }
}
