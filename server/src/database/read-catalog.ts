import type { Catalog, IndexKey, StoredType, Table, TableColumn, TableIndex } from './catalog';
import * as sql from './catalog-queries';
import type { Query } from './session';

const DELETE_RULES = {
  a: 'no action',
  r: 'restrict',
  c: 'cascade',
  n: 'set null',
  d: 'set default',
} as const;

/** A column's name, alone or within calls and casts that keep equal values equal. */
const ONE_COLUMN = /^((?:(?:lower|upper|btrim)\()*)(?:"((?:[^"]|"")+)"|([a-z_][\w$]*))(?:::text|\))*$/;

/** `defaultSchema` stands in for the connection's search path. */
export async function readCatalog(query: Query, defaultSchema?: string): Promise<Catalog> {
  const [settings] = (await query<sql.SettingsRow>(sql.SETTINGS)) as [sql.SettingsRow];
  const types = new Map((await query<sql.TypeRow>(sql.TYPES)).map((type) => [type.id, type]));
  const rows = await query<sql.TableRow>(sql.TABLES);
  const tables = new Map(rows.map((row) => [row.id, toTable(row, types)]));
  for (const row of await query<sql.IndexRow>(sql.INDEXES)) tables.get(row.table)?.indexes.push(toIndex(row));
  for (const { table, name, columns, ...row } of await query<sql.ForeignKeyRow>(sql.FOREIGN_KEYS)) {
    const [target, onDelete] = [tables.get(row.target), DELETE_RULES[row.onDelete]];
    if (target) tables.get(table)?.foreignKeys.push({ name, columns, target, onDelete });
  }
  const schemas: Catalog['schemas'] = new Map();
  for (const { id, schema, name, partitionOf } of rows) {
    const table = tables.get(id) as Table;
    schemas.set(schema, (schemas.get(schema) ?? new Map<string, Table>()).set(name, table));
    if (partitionOf !== null) tables.get(partitionOf)?.partitions.push(table);
  }
  const searchPath = defaultSchema === undefined ? settings.searchPath : [defaultSchema];
  return {
    ...settings,
    searchPath,
    schemas,
    typeNames: new Set([...types.values()].map(({ name }) => name)),
  };
}

function toTable(
  { schema, name, hasConstraints, columns }: sql.TableRow,
  types: Map<number, sql.TypeRow>,
): Table {
  const byName = new Map(columns?.map((column) => [column.name, toColumn(column, types)]));
  return { schema, name, hasConstraints, columns: byName, indexes: [], foreignKeys: [], partitions: [] };
}

function toColumn(
  row: NonNullable<sql.TableRow['columns']>[number],
  types: Map<number, sql.TypeRow>,
): TableColumn {
  const { label } = row;
  const type: StoredType = {
    label,
    name: label,
    domains: [],
    sizes: sizesIn(label),
    isEnum: false,
    array: false,
  };
  let nullable = !row.notNull;
  for (let step = types.get(row.type); step; step = types.get(step.base ?? step.element ?? 0)) {
    if (step.base !== null) {
      type.domains.push(step.name);
      type.sizes = sizesIn(step.baseLabel);
      if (step.notNull && !type.array) nullable = false;
    } else if (step.element !== null) type.array = true;
    else Object.assign(type, { name: step.name, isEnum: step.isEnum });
  }
  return { name: row.name, type, nullable };
}

function sizesIn(label: string): number[] {
  return /\(([-\d,]+)\)/.exec(label)?.[1]?.split(',').map(Number) ?? [];
}

function toIndex({ name, unique, primary, valid, keys, condition }: sql.IndexRow): TableIndex {
  const leavesOutNull = (term: string): boolean => keys.some((key) => term === `${key} IS NOT NULL`);
  const partial = condition !== null && !condition.split(' AND ').every(leavesOutNull);
  return { name, unique, primary, valid, partial, keys: keys.map(toKey) };
}

function toKey(text: string): IndexKey {
  const [, calls, quoted, plain] = ONE_COLUMN.exec(text) ?? [];
  return { column: quoted?.replaceAll('""', '"') ?? plain, isExpression: calls !== '' };
}
