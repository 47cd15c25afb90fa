import type { Catalog, Table, TableColumn } from '../../database/catalog';
import { qualified, quote } from '../../database/names';
import { matchType, typeLabel } from '../../database/types';
import { groupBy } from '../../findings/group-by';
import type { Problem } from '../rule';
import { labelOfClaim, placeOfClaim, type ColumnClaim, type MappedTable } from './claims';
import { respelt } from './lookup';

/** Several members may map one column. It has drifted only if it agrees with none of them. */
export function* columnDrift(
  table: MappedTable,
  found: Table,
  isDefinition: boolean,
  catalog: Catalog,
): Iterable<Problem> {
  for (const [name, claims] of groupBy(table.columns, (claim) => claim.name)) {
    const column = found.columns.get(name);
    if (!column) yield missingColumn(claims[0], found);
    else if (isDefinition)
      yield* [...otherType(claims, column, found, catalog), ...otherNullability(claims, column, found)];
  }
}

function missingColumn(claim: ColumnClaim, table: Table): Problem {
  const label = labelOfClaim(claim);
  const alike = respelt(claim.name, table.columns.keys());
  const isImplicit = claim.member?.style === 'implicit';
  const advice = alike
    ? `The table has ${quote(alike)}: rename it, or name it in the mapping. If a naming strategy does that already, set "naming" in ormlens.config.json.`
    : `Run the migration that adds it${isImplicit ? `, or keep ${claim.entity.setting.behaviour.label} from adding ${claim.member?.path} to the mapping` : ''}.`;
  return {
    ...placeOfClaim(claim),
    subject: `${label} column`,
    message: `${label} maps the column ${quote(claim.name)}, which is missing from ${qualified(table)}, so queries that use it fail. ${advice}`,
  };
}

const TYPE_EFFECTS = {
  size: 'so a value that fits one may be refused or rounded by the other',
  alike: 'which holds much the same values and is still another type',
  different: 'so values are refused, or load as something else',
};

function otherType(claims: ColumnClaim[], column: TableColumn, table: Table, catalog: Catalog): Problem[] {
  const declared = claims.filter(({ member }) => member?.kind === 'column');
  const differences = (declared.length > 0 ? declared : claims).map((claim) => {
    const match = claim.type && matchType(claim.type, column.type, catalog);
    // A key has its target's type, but not always its size.
    const agrees =
      isAsWritten(claim, column, catalog) ||
      !match ||
      match === 'same' ||
      match === 'unknown' ||
      (match === 'size' && declared.length === 0);
    return agrees || !claim.type ? undefined : { claim, match, mapped: typeLabel(claim.type) };
  });
  const [first] = differences;
  if (!first || differences.includes(undefined)) return [];
  const label = labelOfClaim(first.claim);
  return [
    {
      ...placeOfClaim(first.claim),
      subject: `${label} type`,
      severity: first.match === 'different' ? 'error' : 'warning',
      message: `${label} is mapped with the type ${first.mapped}, but ${qualified(table)}.${quote(column.name)} is ${column.type.label}, ${TYPE_EFFECTS[first.match]}. Alter the column, or correct the mapping.`,
    },
  ];
}

function otherNullability(claims: ColumnClaim[], column: TableColumn, table: Table): Problem[] {
  const stated = claims.filter((claim) => claim.nullable !== true || isWritten(claim));
  const counted = stated.length > 0 ? stated : claims;
  const [claim] = counted;
  if (!claim || counted.some(({ nullable = column.nullable }) => nullable === column.nullable)) return [];
  const label = labelOfClaim(claim);
  const name = `${qualified(table)}.${quote(column.name)}`;
  const problem = { ...placeOfClaim(claim), subject: `${label} nullability` };
  if (column.nullable) {
    const message = `${label} is mapped as NOT NULL, but ${name} is nullable, so it may load as null. Set the column NOT NULL, or map it as nullable.`;
    return [{ ...problem, severity: 'warning', message }];
  }
  const isByDefault = stated.length === 0;
  const isKey = table.indexes.some(
    ({ primary, keys }) => primary && keys.some((key) => key.column === column.name),
  );
  // A key or a serial column is NOT NULL without the mapping's saying so.
  if (isByDefault && (isKey || (claim.member?.kind === 'column' && claim.member.options.autoIncrement)))
    return [];
  const message = `${label} is mapped as nullable${isByDefault ? ' by default' : ''}, but ${name} is NOT NULL, so saving null fails. Map it as required, or drop the column's NOT NULL.`;
  return [{ ...problem, severity: isByDefault ? 'info' : 'error', message }];
}

function isWritten({ member }: ColumnClaim): boolean {
  return member?.kind !== 'embed' && member?.nullableWritten !== undefined;
}

/** An ORM may give a key its target's type in place of the one that is written. A column of either will do. */
function isAsWritten({ member, type }: ColumnClaim, column: TableColumn, catalog: Catalog): boolean {
  const name = member?.options.type?.value;
  if (!type?.written || typeof name !== 'string' || name === type.name) return false;
  return matchType({ ...type, name }, column.type, catalog) === 'same';
}
