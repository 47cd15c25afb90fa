import { UserError } from '../findings/user-error';
import type { Catalog, StoredType, Table, TableColumn } from './catalog';
import * as sql from './catalog-queries';
import { toIndex } from './indexes';
import type { Query } from './session';

const DELETE_RULES = {
  a: 'no action',
  r: 'restrict',
  c: 'cascade',
  n: 'set null',
  d: 'set default',
} as const;

const OLDEST_VERSION = 11;

/** `defaultSchema` stands in for the connection's search path. */
export async function readCatalog(query: Query, defaultSchema?: string): Promise<Catalog> {
  const [{ version, ...settings }] = (await query<sql.SettingsRow>(sql.SETTINGS)) as [sql.SettingsRow];
  if (version < OLDEST_VERSION * 10_000)
    throw new UserError(`The server is too old: ORM Lens needs PostgreSQL ${OLDEST_VERSION} or later.`);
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
