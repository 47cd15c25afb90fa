import { qualified, quoteAll } from '../../database/names';
import type { RepeatQuestion, Repeats } from '../../database/repeats';
import { plural } from '../../findings/plural';
import type { Problem } from '../rule';
import type { Keying } from '../support/index-by';
import { isWhole, shortcomingOf, uniqueIndexesOn } from './lookup';

/** Whether the database keeps the key from repeating. Null repeats in spite of a constraint. */
export function isSettled({ collection }: Keying, { table, key, within }: RepeatQuestion): boolean {
  const indexes = uniqueIndexesOn(table, [...key, ...within]);
  // A query's conditions may be just what leaves out the nulls, or the rows beyond a partial index.
  if (!collection) return indexes.some(({ valid }) => valid);
  return indexes.some(isWhole) && !key.some((name) => table.columns.get(name)?.nullable);
}

/** The finding on a keying that the catalog alone does not settle. */
export function judgeKeying(keying: Keying, question: RepeatQuestion, repeats: Repeats): Problem | undefined {
  const { rows, entity, field, severity } = keying;
  const { table, key, within } = question;
  const columns = [...within, ...key];
  const indexes = uniqueIndexesOn(table, columns);
  const isRepeating = typeof repeats === 'number' && repeats > 0;
  const start = `${rows} is keyed by ${entity.name}.${field.value}`;
  const problem = { span: field.span, subject: `${rows} by ${field.value}` };
  if (indexes.some(isWhole)) {
    const message = `${start}, which is unique but null in several of those rows today, so all but one of them are lost. Leave those rows out, or key by the primary key.`;
    return isRepeating ? { ...problem, severity: 'warning', message } : undefined;
  }
  // A view has no constraint to show, so only its rows can tell.
  if (!table.hasConstraints && !isRepeating) return undefined;
  const lack = `${qualified(table)} has no unique constraint on (${quoteAll(columns)})${shortcomingOf(indexes[0])}`;
  return {
    ...problem,
    severity: isRepeating && !indexes.some(({ valid }) => valid) ? severity : 'warning',
    message: `${start}, but ${lack}. ${verdictOn(repeats)}`,
  };
}

function verdictOn(repeats: Repeats): string {
  if (typeof repeats !== 'number')
    return `Repeats were not counted: ${repeats.unknown}. Add the constraint, or key by the primary key.`;
  if (repeats === 0)
    return '0 keys repeat today. Add the constraint before one does, or key by the primary key.';
  const keys = plural(repeats, 'key repeats', 'keys repeat');
  return `${keys} today, and each keeps only one of its rows. Resolve the duplicates and add the constraint, or key by the primary key.`;
}
