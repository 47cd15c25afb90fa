import type { QueryApi } from '../../orms/query-api';
import type { Read } from '../walk/reads';
import { optionsOf, type Held } from '../walk/values';
import type { Walk } from '../walk/walk';
import { apiOf } from './api';

/** Sorts the fields of a condition into those that equal one value and the rest. */
export function readConditions(where: Held, read: Read, walk: Walk): void {
  const { conditions } = read;
  if (!conditions) return;
  if (isKey(where)) {
    conditions.equal.push(...walk.outside.primaryKey(read.entity));
    return;
  }
  if (where?.kind !== 'object' || !where.complete) {
    read.conditions = undefined;
    return;
  }
  const api = apiOf(read.orm);
  for (const [field, { value }] of where.entries) {
    const member = walk.outside.member(read.entity, field);
    // Operators such as `$or` may fix any field, or none.
    if (!member || member.kind === 'embed') read.conditions = undefined;
    const key = member?.target === undefined ? [] : walk.outside.primaryKey(member.target);
    const isEqual =
      member?.kind !== 'to-many' && optionsOf(value).every((option) => isOneValue(option, key, api));
    (isEqual ? conditions.equal : conditions.other).push(field);
    if (value?.kind === 'constant' && typeof value.value === 'boolean') conditions.hasFlag = true;
  }
}

/** A key may stand for a whole condition. */
function isKey(where: Held): boolean {
  if (where?.kind === 'unresolved')
    return where.root.kind === 'plain' || /[iI]d$/.test(where.steps.at(-1) ?? '');
  return where?.kind === 'constant'
    ? Boolean(where.value)
    : where?.kind === 'other' || where?.kind === 'field';
}

/** For a relation, that may be written as its key: `{ id }`. */
function isOneValue(value: Held, key: string[], api: QueryApi): boolean {
  if (value?.kind === 'object') {
    const entries = [...value.entries];
    return (
      entries.length > 0 &&
      entries.every(
        ([name, entry]) =>
          (key.includes(name) || api.operatorKeys.get(name) === 'equal') && isOneValue(entry.value, [], api),
      )
    );
  }
  if (value?.kind === 'constant') return value.value !== null && value.value !== undefined;
  return !/^(?:operator|array|list)$/.test(value?.kind ?? '');
}
