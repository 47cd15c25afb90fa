import type { Span } from '../findings/finding';
import type { Written } from '../model/member';
import type { ClassFacts, Constant, Declaration, Expression } from './facts';

/** What an expression comes to without running the user's code. */
export type Value = { span: Span } & (
  | { kind: 'constant'; value: Constant }
  /** An incomplete array or object has further parts that could not be read. */
  | { kind: 'array'; items: Value[]; complete: boolean }
  | ObjectValue
  | FunctionValue
  | ClassValue
  /** Something of a package, or with the module `''` a global. */
  | { kind: 'external'; module: string; path: string[] }
  | { kind: 'module'; file: string }
  | CallValue
  /** A member of what an external call returns, as in a builder chain. */
  | { kind: 'member'; object: Value; name: string }
  | { kind: 'unknown' }
);

export interface ObjectValue {
  kind: 'object';
  span: Span;
  entries: Map<string, Entry>;
  complete: boolean;
}

/** Evaluated on demand, since most entries lead to files that no rule needs. */
export interface Entry {
  key: Span;
  span: Span;
  value: () => Value;
}

export interface FunctionValue {
  kind: 'function';
  span: Span;
  code: Extract<Expression, { kind: 'function' }>;
  frame?: Frame;
}

export interface ClassValue {
  kind: 'class';
  span: Span;
  facts: ClassFacts;
  /** The arguments of the mixin or factory that made it. */
  frame?: Frame;
}

/** A call that is not followed: of something external, or a construction. */
export interface CallValue {
  kind: 'call';
  span: Span;
  callee: Value;
  args: Value[];
  schemaId?: string;
}

/** The variables of one call of a function. */
export interface Frame {
  values: Map<Declaration, Value>;
  parent?: Frame;
}

export const unknown = (span: Span): Value => ({ kind: 'unknown', span });
export const constant = (value: Constant, span: Span): Value => ({ kind: 'constant', span, value });

export function isAbsent(value: Value | undefined): boolean {
  return (
    value === undefined || (value.kind === 'constant' && (value.value === undefined || value.value === null))
  );
}

export function asString(value: Value | undefined): Written<string> | undefined {
  return value?.kind === 'constant' && typeof value.value === 'string'
    ? { value: value.value, span: value.span }
    : undefined;
}

export function asNumber(value: Value | undefined): number | undefined {
  const number = value?.kind === 'constant' && value.value !== null ? Number(value.value) : NaN;
  return Number.isNaN(number) ? undefined : number;
}

/** Absent where it cannot be told. */
export function isTruthy(value: Value): boolean | undefined {
  if (value.kind === 'constant') return Boolean(value.value);
  return /^(?:array|object|function|class|module)$/.test(value.kind) ? true : undefined;
}

export function entryOf(value: Value | undefined, key: string): Value | undefined {
  return value?.kind === 'object' ? value.entries.get(key)?.value() : undefined;
}

/** One value or an array of them, as many options allow. */
export function itemsOf(value: Value | undefined): Value[] {
  if (!value || isAbsent(value)) return [];
  if (value.kind !== 'array') return [value];
  return value.complete ? value.items : [...value.items, unknown(value.span)];
}

/** Moves the parts of a value that were written outside `area` to `place`, where the user refers to them. */
export function confine(value: Value, area: Span, place: Span): Value {
  const moved = (span: Span, to: Span): Span =>
    span.file === area.file && span.start >= area.start && span.end <= area.end ? span : to;
  const span = moved(value.span, place);
  if (value.kind === 'array')
    return { ...value, span, items: value.items.map((item) => confine(item, area, span)) };
  if (value.kind !== 'object') return span === value.span ? value : { ...value, span };
  const entries = new Map<string, Entry>();
  for (const [name, entry] of value.entries) {
    const at = moved(entry.span, span);
    entries.set(name, {
      key: moved(entry.key, span),
      span: at,
      value: () => confine(entry.value(), area, at),
    });
  }
  return { ...value, span, entries };
}

/** A copy of an object with some entries replaced, or removed where the new value is absent. */
export function withEntries(object: Value, changes: Record<string, Value | undefined>): Value {
  if (object.kind !== 'object') return object;
  const entries = new Map(object.entries);
  for (const [name, value] of Object.entries(changes)) {
    if (value) entries.set(name, { key: value.span, span: value.span, value: () => value });
    else entries.delete(name);
  }
  return { ...object, entries };
}

export function emptyObject(span: Span): Value {
  return { kind: 'object', span, entries: new Map(), complete: true };
}
