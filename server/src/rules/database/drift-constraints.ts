import type { ForeignKey, Table } from '../../database/catalog';
import { qualified, quote, quoteAll } from '../../database/names';
import { groupBy } from '../../findings/group-by';
import type { Problem } from '../rule';
import {
  labelOfClaim,
  liesIn,
  placeOfClaim,
  type Comparison,
  type KeyClaim,
  type MappedTable,
} from './claims';
import { holdsThroughout, isWhole, shortcomingOf, uniqueIndexesOn } from './lookup';

/** Claims by their columns. Those on a missing column are left out: that is a finding of its own. */
export function byColumns<Each extends { columns: string[] }>(
  claims: Each[],
  table: Table,
): [Each, ...Each[]][] {
  const present = claims.filter(({ columns }) => columns.every((name) => table.columns.has(name)));
  return [...groupBy(present, ({ columns }) => columns.toSorted().join('\0')).values()];
}

export function* keyDrift(mapped: MappedTable, table: Table, { found }: Comparison): Iterable<Problem> {
  const targetOf = ({ target }: KeyClaim): Table | undefined => target && found.get(target.id);
  const constrained = mapped.keys.filter((key) => key.constrained);
  for (const claims of byColumns(constrained, table)) {
    const [claim] = claims;
    const targets = claims.map(targetOf);
    const [target] = targets;
    if (!target || !targets.every((each) => each?.hasConstraints)) continue;
    const on = ({ foreignKeys }: Table): ForeignKey[] =>
      foreignKeys.filter(({ columns }) => claim.columns.every((name) => columns.includes(name)));
    const fitting = (each: Table): ForeignKey[] => on(each).filter((key) => targets.includes(key.target));
    if (holdsThroughout(table, (each) => fitting(each).length > 0))
      yield* otherDeleteRule(claims, fitting(table));
    else yield missingKey(claim, table, target, on(table)[0]);
  }
}

function missingKey(claim: KeyClaim, table: Table, target: Table, other: ForeignKey | undefined): Problem {
  const label = labelOfClaim(claim);
  const instead = other ? ` (${quote(other.name)} points at ${qualified(other.target)})` : '';
  return {
    ...placeOfClaim(claim),
    subject: `${label} foreign key`,
    severity: 'warning',
    message: `${label} declares a foreign key from ${qualified(table)} (${quoteAll(claim.columns)}) to ${qualified(target)}, which is missing from the database${instead}, so rows can point at nothing and no delete rule applies. Add the constraint, or turn it off in the mapping.`,
  };
}

const ON_DELETE = {
  cascade: 'deletes the rows that point at it',
  'set null': 'leaves the rows that point at it with null',
  'set default': 'leaves the rows that point at it with the default',
  restrict: 'fails at once while rows point at it',
  'no action': 'fails while rows point at it',
};

function otherDeleteRule(claims: KeyClaim[], keys: ForeignKey[]): Problem[] {
  const rules = claims.flatMap(({ onDelete }) => onDelete ?? []);
  const claim = claims.find(({ onDelete }) => onDelete);
  const [[rule], [key]] = [rules, keys];
  if (!claim || !rule || !key || keys.some(({ onDelete }) => rules.includes(onDelete))) return [];
  const label = labelOfClaim(claim);
  const bothRefuse = [rule, key.onDelete].every((each) => each === 'restrict' || each === 'no action');
  return [
    {
      ...placeOfClaim(claim),
      subject: `${label} delete rule`,
      severity: bothRefuse ? 'info' : claim.byDefault ? 'warning' : 'error',
      message: `${label} is mapped with ON DELETE ${rule.toUpperCase()}${claim.byDefault ? ' by default' : ''}, but the foreign key ${quote(key.name)} has ON DELETE ${key.onDelete.toUpperCase()}, so deleting a row of ${qualified(key.target)} ${ON_DELETE[key.onDelete]}. Recreate the constraint, or correct the mapping.`,
    },
  ];
}

export function* uniqueDrift(mapped: MappedTable, table: Table): Iterable<Problem> {
  for (const claims of byColumns(mapped.uniques, table)) {
    const indexes = uniqueIndexesOn(table, [...claims[0].columns, ...(claims[0].perClass ?? [])]);
    // Conditions are not compared: PostgreSQL rewrites them.
    const claim = claims.find(
      ({ index }) => !indexes.some((each) => (index?.where ? each.valid : isWhole(each))),
    );
    if (!claim) continue;
    const { entity, member, index, kind, columns } = claim;
    const label = labelOfClaim(claim);
    yield {
      ...(index && !member && liesIn(entity, index.span) ? { span: index.span } : placeOfClaim(claim)),
      subject: `${entity.name} unique (${columns.join(', ')})`,
      severity: 'warning',
      message: `${label} declares a ${kind} on (${quoteAll(columns)}), which is missing from ${qualified(table)}${shortcomingOf(indexes[0])}, so duplicates can be saved. Add it in a migration, or take it out of the mapping.`,
    };
  }
}
