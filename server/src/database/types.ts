import type { ColumnType } from '../model/member';
import type { Catalog, StoredType } from './catalog';

/** By internal name, the other spellings of a type in SQL and in mappings. */
const SPELLINGS: Record<string, string[]> = {
  int2: ['smallint', 'smallserial', 'serial2'],
  int4: ['int', 'integer', 'serial', 'serial4'],
  int8: ['bigint', 'bigserial', 'serial8'],
  float4: ['real'],
  float8: ['float', 'double precision'],
  numeric: ['decimal', 'dec'],
  bool: ['boolean'],
  varchar: ['character varying'],
  bpchar: ['char', 'character'],
  text: ['simple-array', 'simple-json'],
  varbit: ['bit varying'],
  timestamp: ['timestamp without time zone'],
  timestamptz: ['timestamp with time zone'],
  time: ['time without time zone'],
  timetz: ['time with time zone'],
  enum: ['simple-enum'],
};
const INTERNAL_NAMES = new Map(
  Object.entries(SPELLINGS).flatMap(([name, others]) => [name, ...others].map((each) => [each, name])),
);

/** Within a group, a column takes the same values and loads them as the same JavaScript type. */
const ALIKE = [
  ['int2', 'int4', 'float4', 'float8'],
  ['int8', 'numeric'],
  ['varchar', 'bpchar', 'text', 'citext', 'uuid', 'inet', 'enum'],
  ['timestamp', 'timestamptz'],
  ['time', 'timetz'],
  ['json', 'jsonb'],
];

/** `size`: one type with another length or precision. `alike`: another type that works much the same. */
export type TypeMatch = 'same' | 'unknown' | 'size' | 'alike' | 'different';

export function matchType(mapped: ColumnType, stored: StoredType, { typeNames }: Catalog): TypeMatch {
  const written = mapped.name.replaceAll('"', '').replace(/^.*\./, '');
  const isNamed = (name: string): boolean => name.toLowerCase() === written;
  if (stored.domains.some(isNamed)) return 'same';
  const isShortFloat = written === 'float' && (mapped.precision ?? mapped.length ?? Infinity) <= 24;
  const name = isShortFloat ? 'float4' : (INTERNAL_NAMES.get(written) ?? written);
  const storedName = stored.isEnum && !isNamed(stored.name) ? 'enum' : stored.name.toLowerCase();
  if (name !== storedName && !INTERNAL_NAMES.has(name) && !typeNames.has(name)) return 'unknown';
  if (mapped.array !== stored.array) return 'different';
  if (name === storedName) return hasSizes(name, mapped, stored.sizes) ? 'same' : 'size';
  return ALIKE.some((group) => group.includes(name) && group.includes(storedName)) ? 'alike' : 'different';
}

function hasSizes(
  name: string,
  { length, precision, scale }: ColumnType,
  [first, second]: number[],
): boolean {
  if (name === 'varchar') return length === first;
  if (name === 'bpchar') return (length ?? 1) === (first ?? 1);
  if (name === 'numeric') return precision === first && (precision === undefined || (scale ?? 0) === second);
  return !name.startsWith('time') || precision === undefined || precision === (first ?? 6);
}

export function typeLabel({ name, length, precision, scale, array }: ColumnType): string {
  const sizes = (length === undefined ? [precision, scale] : [length]).filter((size) => size !== undefined);
  return `${name}${sizes.length > 0 ? `(${sizes.join(',')})` : ''}${array ? '[]' : ''}`;
}
