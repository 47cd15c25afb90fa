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

const ALWAYS_TRUTHY: ReadonlySet<Value['kind']> = new Set(['array', 'object', 'function', 'class', 'module']);

/** Absent where it cannot be told. */
export function isTruthy(value: Value): boolean | undefined {
  if (value.kind === 'constant') return Boolean(value.value);
  return ALWAYS_TRUTHY.has(value.kind) || undefined;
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

/** The value as met at another place. It is spelt out, since V8 is slow to spread objects of many shapes. */
export function placed(value: Value, span: Span): Value {
  switch (value.kind) {
    case 'constant':
      return constant(value.value, span);
    case 'object':
      return { kind: 'object', span, entries: value.entries, complete: value.complete };
    case 'function':
      return { kind: 'function', span, code: value.code, frame: value.frame };
    case 'class':
      return { kind: 'class', span, facts: value.facts, frame: value.frame };
    case 'external':
      return { kind: 'external', span, module: value.module, path: value.path };
    default:
      return { ...value, span };
  }
}

function keptWithin(area: Span, span: Span, otherwise: Span): Span {
  return span.file === area.file && span.start >= area.start && span.end <= area.end ? span : otherwise;
}

/** Moves the parts of a value that were written outside `area` to `place`, where the user refers to them. */
export function confine(value: Value, area: Span, place: Span): Value {
  const span = keptWithin(area, value.span, place);
  if (value.kind === 'array') {
    const items = value.items.map((item) => confine(item, area, span));
    return { kind: 'array', span, items, complete: value.complete };
  }
  if (value.kind !== 'object') return span === value.span ? value : placed(value, span);
  const entries = new Map<string, Entry>();
  for (const [name, entry] of value.entries) {
    const at = keptWithin(area, entry.span, span);
    entries.set(name, {
      key: keptWithin(area, entry.key, span),
      span: at,
      value: () => confine(entry.value(), area, at),
    });
  }
  return { kind: 'object', span, entries, complete: value.complete };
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
