import type { Catalog, Table } from '../../database/catalog';
import { groupBy } from '../../findings/group-by';
import type { Entity } from '../../model/entity';
import type { EntityGraph } from '../../model/graph';
import type { EntityId } from '../../model/member';
import { concreteEntities } from '../support/per-graph';
import type { Comparison, MappedTable } from './claims';
import { Lookup } from './lookup';
import { TableClaims } from './table-claims';

export interface Setup {
  comparison: Comparison;
  lookupFor: (entity: Entity) => Lookup;
  /** Schemas off the search path that were taken for a package's default. */
  assumed: Set<string>;
}

/** Lays what the entities claim beside what the catalog holds. */
export function compare(graph: EntityGraph, catalog: Catalog, compared: Entity[]): Setup {
  const assumed = new Set<string>();
  const searchPaths = new Map<string, string[]>();
  for (const [folder, entities] of groupBy(compared, ({ setting }) => setting.packageFolder)) {
    const schema = defaultSchemaOf(entities, catalog);
    if (schema === undefined) continue;
    assumed.add(schema);
    searchPaths.set(folder, [schema]);
  }
  // The packages of one application share its connection, small ones too.
  const otherwise = [...catalog.searchPath, ...assumed];
  const lookupFor = ({ setting }: Entity): Lookup =>
    new Lookup(catalog, searchPaths.get(setting.packageFolder) ?? otherwise, setting);

  const found = new Map<EntityId, Table>();
  for (const entity of concreteEntities(graph)) {
    const table = entity.table && lookupFor(entity).table(entity.schema, entity.table.value);
    if (table) found.set(entity.id, table);
  }
  const tables = new TableClaims(graph, lookupFor).of(compared);
  return { comparison: { graph, catalog, found, ...splitByPresence(tables) }, lookupFor, assumed };
}

/** The connection's `schema` option is often computed. It shows in where the tables are. */
function defaultSchemaOf(entities: [Entity, ...Entity[]], catalog: Catalog): string | undefined {
  const names = [
    ...new Set(entities.flatMap(({ table, schema }) => (table && !schema ? [table.value] : []))),
  ];
  const countIn = (path: string[]): number => {
    const lookup = new Lookup(catalog, path, entities[0].setting);
    return names.filter((name) => lookup.table(undefined, name)).length;
  };
  if (names.length < 2 || countIn(catalog.searchPath) > 0) return undefined;
  const counts = [...catalog.schemas.keys()].map((schema) => ({ schema, count: countIn([schema]) }));
  return counts.sort((a, b) => b.count - a.count).find(({ count }) => count > names.length / 2)?.schema;
}

/** Beside packages whose tables are there, one with hardly any belongs to another database. */
function splitByPresence(all: MappedTable[]): Pick<Comparison, 'tables' | 'elsewhere'> {
  const packages = [...groupBy(all, ({ entity }) => entity.setting.packageFolder)];
  const absent = packages.filter(
    ([, tables]) => tables.filter(({ found }) => found).length < tables.length / 3,
  );
  if (absent.length === packages.length) return { tables: all, elsewhere: [] };
  return {
    tables: packages.filter((each) => !absent.includes(each)).flatMap(([, tables]) => tables),
    elsewhere: absent.map(([folder, tables]) => ({ folder, tables })),
  };
}
