import type { ColumnType, ValueKind } from '../../model/member';
import type { Reader } from './reader';

export const BIG_NUMBER = /^(?:bigint|int8|bigserial|numeric|decimal|dec)$/;

const KINDS: [RegExp, ValueKind][] = [
  [/^(?:varchar|character varying|character|char|text|citext|uuid)$/, 'string'],
  [/^(?:int|integer|int2|int4|smallint|real|float|float4|float8|double precision)$/, 'number'],
  [/^bool(?:ean)?$/, 'boolean'],
  [/^timestamp(?:tz| with(?:out)? time zone)?$/, 'date'],
];

/** What the driver gives for a column, where the ORM passes it on unchanged. */
export function driverValueOf(
  type: ColumnType | undefined,
  { setting, conventions }: Reader,
): ValueKind | undefined {
  if (!type || type.array) return undefined;
  if (!BIG_NUMBER.test(type.name)) return KINDS.find(([names]) => names.test(type.name))?.[1];
  return setting.database === 'postgres' && !conventions.parsesNumbers ? 'string' : undefined;
}
