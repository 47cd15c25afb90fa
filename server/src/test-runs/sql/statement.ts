import { scan, type Dialect, type Slot } from './scan';
import { shapeOf, type Shape } from './shape';

/** One SQL text, taken apart. Its slots hold values, so it must never be stored. */
export interface Statement {
  shape: Shape;
  slots: Slot[];
}

/** A query's values as text, split by what they do. */
export interface SplitValues {
  /** Those that pick the rows. */
  key: string;
  /** Page bounds and the items of batches. */
  rest: string;
  /** How many lists of several values it has. */
  lists: number;
}

const CACHED_ENTRIES = 2000;
const CACHED_LENGTH = 50_000;

/** Parses the SQL of one dialect, and remembers what it is likely to see again. */
export class StatementParser {
  readonly #byText = new Map<string, Statement>();
  readonly #byTemplate = new Map<string, Shape>();

  constructor(private readonly dialect: Dialect) {}

  parse(sql: string): Statement {
    const known = this.#byText.get(sql);
    if (known) return known;
    const { template, slots } = scan(sql, this.dialect);
    const shape = this.#byTemplate.get(template) ?? remember(this.#byTemplate, template, shapeOf(template));
    const isInlined = slots.length > 0 && slots.every((slot) => typeof slot === 'string');
    return isInlined ? { shape, slots } : remember(this.#byText, sql, { shape, slots });
  }
}

function remember<T>(cache: Map<string, T>, key: string, value: T): T {
  if (cache.size >= CACHED_ENTRIES) cache.clear();
  if (key.length <= CACHED_LENGTH) cache.set(key, value);
  return value;
}

/** Named parameters are the properties of the last one. */
export function valueIn(slot: Slot | undefined, parameters: readonly unknown[]): unknown {
  if (typeof slot !== 'object') return slot;
  if (typeof slot.parameter === 'number') return parameters[slot.parameter];
  return (parameters.at(-1) as Record<string, unknown> | undefined)?.[slot.parameter];
}

export function splitValues({ shape, slots }: Statement, parameters: readonly unknown[]): SplitValues {
  let [key, rest, bounds, lists] = ['', '', '', shape.lists];
  let alternatives: Map<string, Set<string>> | undefined;
  shape.roles.forEach((role, index) => {
    const value = valueIn(slots[index], parameters);
    const text = `${textOf(value)}\0`;
    const isList = Array.isArray(value) ? value.length > 1 : role === 'array' && text.includes(',');
    if (isList) lists++;
    if (isList || role === 'page' || role === 'listed') rest += text;
    else if (role === 'bound') bounds += text;
    else if (typeof role === 'string') key += text;
    else {
      alternatives ??= new Map();
      alternatives.set(
        role.alternativeFor,
        (alternatives.get(role.alternativeFor) ?? new Set<string>()).add(text),
      );
    }
  });
  for (const texts of alternatives?.values() ?? []) {
    if (texts.size === 1) key += [...texts].join('');
    else [rest, lists] = [rest + [...texts].join(''), lists + 1];
  }
  // A batch may be bounded by the time of day, which moves on from one batch to the next.
  return lists > 0 ? { key, rest: rest + bounds, lists } : { key: key + bounds, rest, lists };
}

/** Equal values give equal text. */
export function textOf(value: unknown): string {
  if (typeof value !== 'object' || value === null) return String(value);
  if (Buffer.isBuffer(value)) return value.toString('latin1');
  try {
    return JSON.stringify(value, (_, part: unknown) => asSent(part));
  } catch {
    return '';
  }
}

/** pg lets an object encode itself, and then its fields may tell nothing. */
function asSent(value: unknown): unknown {
  const own = value as { toPostgres?: (prepare: typeof textOf) => unknown } | null | undefined;
  const sent = typeof own?.toPostgres === 'function' ? own.toPostgres(textOf) : value;
  return typeof sent === 'bigint' ? String(sent) : sent;
}
