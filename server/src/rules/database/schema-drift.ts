import path from 'node:path';
import { qualified } from '../../database/names';
import type { Problem } from '../rule';
import { labelOfClaim, placeOfClaim, type Comparison, type DatabaseRule, type MappedTable } from './claims';
import { columnDrift } from './drift-columns';
import { keyDrift, uniqueDrift } from './drift-constraints';
import { respelt } from './lookup';

export const schemaDrift: DatabaseRule = {
  id: 'schema-drift',
  summary: 'The database differs from the mapping',
  severity: 'error',
  *check(comparison) {
    for (const each of comparison.elsewhere) yield absentPackage(each, comparison);
    for (const table of comparison.tables) {
      const { found, managed } = table;
      if (!found) {
        if (isExpected(table)) yield missingTable(table, comparison);
        continue;
      }
      // A mapping laid over a view, or over a table that others manage, need not repeat its definition.
      const isDefinition = found.hasConstraints && managed && table.kind !== 'view';
      yield* columnDrift(table, found, isDefinition, comparison.catalog);
      if (isDefinition) yield* [...keyDrift(table, found, comparison), ...uniqueDrift(table, found)];
    }
  },
};

/** Not so a table that the ORM is told to leave alone, or whose schema may be among options out of sight. */
export function isExpected({ entity, managed }: MappedTable): boolean {
  return (managed || entity.inheritance?.strategy === 'table-per-type') && !entity.opaque;
}

function missingTable(table: MappedTable, { catalog }: Comparison): Problem {
  const label = labelOfClaim(table);
  const [alike] = [...catalog.schemas.values()].flatMap(
    (tables) => tables.get(respelt(table.name, tables.keys()) ?? '') ?? [],
  );
  const where = table.schema === undefined ? ` on its search path (${catalog.searchPath.join(', ')})` : '';
  const advice = alike
    ? `It has ${qualified(alike)}: rename or move that, or name it in the mapping.`
    : 'Run the migration that creates it.';
  return {
    ...placeOfClaim(table),
    subject: `${label} ${table.kind}`,
    message: `${label} maps the ${table.kind} ${qualified(table)}, which is missing from the database${where}, so its queries fail. ${advice}`,
  };
}

function absentPackage(
  { folder, tables }: Comparison['elsewhere'][number],
  { catalog }: Comparison,
): Problem {
  const name = path.basename(folder);
  const missing = tables.filter(({ found }) => !found);
  return {
    ...placeOfClaim(missing[0] ?? tables[0]),
    subject: `package ${name}`,
    severity: 'warning',
    message: `The database ${catalog.database} lacks ${missing.length} of ${tables.length} tables of the package ${name}, such as ${qualified(missing[0] ?? tables[0])}, so the package was not compared. Run its migrations, or, if it uses another database, name only the other packages' paths.`,
  };
}
