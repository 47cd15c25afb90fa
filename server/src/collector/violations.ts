import type { ViolationRecord } from '../queries/log-format';
import { textOf, valueIn } from '../queries/sql/statement';
import type { Query, Violation } from './drivers/observer';
import type { Operation } from './operations';
import { safely } from './patch';

/** Finds the cause here, where the values are still at hand. */
export function describeViolation(
  violation: Violation,
  failed: Query,
  operation: Operation,
): ViolationRecord {
  const { constraint, table = failed.statement.shape.table, value } = violation;
  const rows = operation.writes.filter(({ statement }) => statement.shape.table === table).flatMap(rowsOf);
  const columns = violation.columns ?? columnHolding(value, rowsOf(failed));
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

/** MySQL names the value that collided, but not its column. */
function columnHolding(value: string | undefined, rows: Map<string, string>[]): string[] {
  const cells = rows.flatMap((row) => [...row]).filter(([, text]) => text === value || text === `'${value}'`);
  const columns = new Set(cells.map(([column]) => column));
  return columns.size === 1 ? [...columns] : [];
}
