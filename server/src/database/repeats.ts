import pg from 'pg';
import type { Table } from './catalog';
import { qualified, quote } from './names';
import type { Query, QueryError } from './session';

/** Asks how many values of `key` occur more than once among the rows that belong together. */
export interface RepeatQuestion {
  table: Table;
  key: string[];
  /** Columns on which those rows agree. A row with null in one belongs with no other. */
  within: string[];
  /** For a many-to-many: the rows belong together whose links in a join table agree on `within`. */
  through?: { table: Table; within: string[]; on: [link: string, row: string][] };
  /** For a class in a shared table. */
  only?: { column: string; values: string[] };
}

/** A number, or why there is none. Values never leave the database. */
export type Repeats = number | { unknown: string };

const OBSTACLES: Partial<Record<string, string>> = {
  '42501': 'this role may not read all the rows',
  '57014': 'the count ran into the statement timeout',
  '55P03': 'the table is locked',
};

export async function countRepeats(query: Query, sql: string): Promise<Repeats> {
  await query('savepoint counting');
  try {
    const [row] = await query<{ count: string }>(sql);
    return Number(row?.count);
  } catch (error) {
    const { code } = error as QueryError;
    if (code === undefined) throw error;
    // The server's own words may quote a value.
    return { unknown: OBSTACLES[code] ?? `the count failed with SQLSTATE ${code}` };
  } finally {
    await query('rollback to savepoint counting');
  }
}

export function repeatsSql({ table, key, within, through, only }: RepeatQuestion): string {
  const item = (column: string): string => `item.${quote(column)}`;
  const link = (column: string): string => `link.${quote(column)}`;
  const together = [...within.map(item), ...(through?.within.map(link) ?? [])];
  const conditions = together.map((column) => `${column} is not null`);
  if (only)
    conditions.push(`${item(only.column)}::text in (${only.values.map(pg.escapeLiteral).join(', ')})`);
  if (through) conditions.push(...through.on.map(([from, to]) => `${link(from)} = ${item(to)}`));
  return `select count(*) from (
    select from ${qualified(table)} item${through ? `, ${qualified(through.table)} link` : ''}
    where ${conditions.join(' and ') || 'true'}
    group by ${[...together, ...key.map(item)].join(', ')} having count(*) > 1) repeated`;
}
