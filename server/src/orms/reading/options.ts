import { asNumber, asString, isAbsent, isTruthy, type Entry, type Value } from '../../facts/values';
import type { Span } from '../../findings/finding';
import type { DatabaseName, Written, WrittenOption } from '../../model/member';

// Their values say nothing to a rule, and evaluating them would open files for nothing.
const NOT_EVALUATED =
  /^(?:default|defaultValue|enum|items|transformer|comment|repository|validate|serializer)$/;

/** A mapping's options. Each question has three answers: the value, the default, or undefined for "cannot tell". */
export class Options {
  readonly #entries = new Map<string, Entry>();
  #complete = true;
  #misread = false;

  /** Later sources override earlier ones. */
  constructor(...sources: (Value | undefined)[]) {
    for (const source of sources) this.merge(source);
  }

  /** Whether an option that matters may be set out of sight. Ask after the options have been read. */
  get opaque(): boolean {
    return !this.#complete || this.#misread;
  }

  merge(source: Value | undefined): void {
    if (isAbsent(source)) return;
    if (source?.kind !== 'object' || !source.complete) this.#complete = false;
    if (source?.kind === 'object') for (const [name, entry] of source.entries) this.#entries.set(name, entry);
  }

  /** Sets an option that was given as an argument or by a decorator. */
  set(name: string, value: Value | undefined): void {
    if (value && !isAbsent(value))
      this.#entries.set(name, { key: value.span, span: value.span, value: () => value });
  }

  get(...names: string[]): Value | undefined {
    return names.map((name) => this.#entries.get(name)?.value()).find((value) => !isAbsent(value));
  }

  has(...names: string[]): boolean {
    return names.some((name) =>
      NOT_EVALUATED.test(name) ? this.#entries.has(name) : this.get(name) !== undefined,
    );
  }

  isNull(name: string): boolean {
    const value = this.#entries.get(name)?.value();
    return value?.kind === 'constant' && value.value === null;
  }

  /** Whether none of these is set, for certain. */
  lacks(...names: string[]): boolean {
    return this.#complete && !this.has(...names);
  }

  spanOf(name: string): Span | undefined {
    return this.has(name) ? this.#entries.get(name)?.span : undefined;
  }

  flag(name: string, otherwise: boolean | undefined): boolean | undefined {
    const value = this.get(name);
    return value ? this.#checked(isTruthy(value)) : this.#complete ? otherwise : undefined;
  }

  text(...names: string[]): Written<string> | undefined {
    const value = this.get(...names);
    return value && this.#checked(asString(value));
  }

  number(name: string): number | undefined {
    return asNumber(this.get(name));
  }

  /** The name that one of these options states, else the derived one. */
  name(names: string[], derived: string | undefined): DatabaseName | undefined {
    const written = this.text(...names);
    if (written?.value) return { value: written.value, written: written.span };
    return derived !== undefined && (written || this.lacks(...names)) ? { value: derived } : undefined;
  }

  /** Notes that something could not be read. */
  misread(): undefined {
    this.#misread = true;
  }

  written(): Partial<Record<string, WrittenOption>> {
    const written: Record<string, WrittenOption> = {};
    for (const [name, { key, span, value: evaluate }] of this.#entries) {
      const value = NOT_EVALUATED.test(name) ? undefined : evaluate();
      if (value?.kind !== 'constant') written[name] = { key, span };
      else if (value.value !== undefined) written[name] = { key, span, value: value.value };
    }
    return written;
  }

  #checked<T>(value: T | undefined): T | undefined {
    return value ?? this.misread();
  }
}
