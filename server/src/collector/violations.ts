import type { ViolationRecord } from '../test-runs/log-format';
import { textOf, valueIn } from '../test-runs/sql/statement';
import type { Query, Violation } from './drivers/observer';
import type { Operation } from './operations';
import { safely } from './patch';

/** Bounds the search in a row whose columns all hold the same value. */
const KEY_COLUMNS = 4;

/** Finds the cause here, where the values are still at hand. */
export function describeViolation(
  violation: Violation,
  failed: Query,
  operation: Operation,
): ViolationRecord {
  const { constraint, table = failed.statement.shape.table, value } = violation;
  const rows = operation.writes.filter(({ statement }) => statement.shape.table === table).flatMap(rowsOf);
  const columns = violation.columns ?? columnsHolding(value ?? '', rowsOf(failed));
  const keys = rows
    .map((row) => columns.map((column) => row.get(column)))
    .filter((key) => !key.includes(undefined));
  const isRepeated = columns.length > 0 && new Set(keys.map(textOf)).size < keys.length;
  const awaitsDelete = rows.length > 0 && safely(() => operation.pendingDeletes?.())?.includes(table ?? '');
  const cause = isRepeated ? 'same-save' : awaitsDelete ? 'insert-before-delete' : undefined;
  return { type: 'violation', table, constraint, columns, cause };
}

/** Each row's values by column. Nulls are left out, since they never collide. */
function rowsOf({ statement, parameters }: Query): Map<string, string>[] {
  return statement.shape.insertedRows().map((row) => {
    const values = [...row].map(
      ([column, slot]) => [column, valueIn(statement.slots[slot], parameters)] as const,
    );
    return new Map(values.flatMap(([column, value]) => (value == null ? [] : [[column, textOf(value)]])));
  });
}

/** MySQL names the values that collided, joined by dashes, but not their columns. */
function columnsHolding(joined: string, rows: Map<string, string>[]): string[] {
  const readings = rows.flatMap((row) => spellings(joined, [...row]));
  return new Set(readings.map(textOf)).size === 1 ? (readings[0] ?? []) : [];
}

/** Each sequence of columns whose values make up the text. */
function spellings(text: string, cells: [column: string, value: string][], room = KEY_COLUMNS): string[][] {
  if (room === 0) return [];
  return cells.flatMap(([column, literal]) => {
    const value = literal.replace(/^'(.*)'$/s, '$1');
    if (text === value) return [[column]];
    if (!text.startsWith(`${value}-`)) return [];
    const others = cells.filter(([other]) => other !== column);
    return spellings(text.slice(value.length + 1), others, room - 1).map((rest) => [column, ...rest]);
  });
}
