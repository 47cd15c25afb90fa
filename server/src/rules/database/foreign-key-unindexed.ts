import type { Table, TableIndex } from '../../database/catalog';
import { qualified, quoteAll } from '../../database/names';
import { foreignKeyUnindexed as inMapping } from '../mapping/foreign-key-unindexed';
import { labelOfClaim, placeOfClaim, type DatabaseRule, type KeyClaim, type MappedTable } from './claims';
import { byColumns } from './drift-constraints';
import { holdsThroughout, isWhole, shortcomingOf } from './lookup';

export const foreignKeyUnindexed: DatabaseRule = {
  ...inMapping,
  *check({ tables }) {
    for (const mapped of tables) {
      const table = mapped.found;
      if (!table?.hasConstraints) continue;
      for (const claims of byColumns([...mapped.keys, ...keysOfDatabase(mapped, table)], table)) {
        const [claim] = claims;
        const { columns } = claim;
        if (holdsThroughout(table, (each) => isIndexed(each, columns))) continue;
        const loads = claims.find((each) => each.loads)?.loads;
        const parent = table.foreignKeys.find((key) =>
          key.columns.every((name) => columns.includes(name)),
        )?.target;
        const scanning = loads ? `loading ${loads}` : parent && `deleting a row of ${qualified(parent)}`;
        if (!scanning) continue;
        const indexes = indexesLedBy(table, columns);
        const label = labelOfClaim(claim);
        yield {
          ...placeOfClaim(claim),
          subject: `${label} (${columns.join(', ')})`,
          // A partial index may well serve the application's queries.
          severity: loads && !indexes.some(({ valid }) => valid) ? 'warning' : 'info',
          message: `${label} has no index that starts with its key${shortcomingOf(indexes[0])}, so ${scanning} scans the table. Run: CREATE INDEX ON ${qualified(table)} (${quoteAll(columns)});`,
        };
      }
    }
  },
};

/** Foreign keys on columns that are mapped as plain values. */
function keysOfDatabase({ columns: claims }: MappedTable, { foreignKeys }: Table): KeyClaim[] {
  return foreignKeys.flatMap(({ columns }) => {
    const claim = claims.find(({ name }) => name === columns[0]);
    return claim ? [{ entity: claim.entity, member: claim.member, columns, constrained: true }] : [];
  });
}

/** An index that leaves out the nulls of another column lacks rows that the key must find. */
function isIndexed(table: Table, columns: string[]): boolean {
  return indexesLedBy(table, columns).some(
    (index) =>
      isWhole(index) &&
      index.keys.every(({ column = '', skipsNull }) => !skipsNull || columns.includes(column)),
  );
}

function indexesLedBy({ indexes }: Table, columns: string[]): TableIndex[] {
  return indexes.filter(
    ({ keys: [first] }) => first?.column && !first.isExpression && columns.includes(first.column),
  );
}
