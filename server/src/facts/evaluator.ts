import type { Span } from '../findings/finding';
import { findValue, type CallExpression, type Declaration, type Expression, type ObjectEntry } from './facts';
import { operate } from './operations';
import type { Origin, Program } from './program';
import { runFunction, type Observer } from './run-function';
import { asString, confine, constant, isAbsent, isTruthy, placed, unknown } from './values';
import type { Frame, ObjectValue, Value } from './values';

// Bounds for recursive and cyclic code. What lies beyond them is unknown.
const MAX_DEPTH = 60;
const MAX_STEPS = 20_000;

/** Works out constants, option objects, mixins and decorator wrappers from facts, across files. */
export class Evaluator {
  /** Told of each call that is not followed, while a decorator is being applied. */
  observer?: Observer;
  /** How many undecided conditions enclose the code being run. */
  doubt = 0;
  #depth = 0;
  #steps = 0;

  constructor(readonly program: Program) {}

  evaluate(expression: Expression, frame?: Frame): Value {
    if (this.#depth === 0) this.#steps = 0;
    if (this.#depth >= MAX_DEPTH || ++this.#steps > MAX_STEPS) return unknown(expression.span);
    this.#depth++;
    try {
      return this.#evaluate(expression, frame);
    } finally {
      this.#depth--;
    }
  }

  call(callee: Value, args: Value[], span: Span): Value {
    if (callee.kind === 'function' && callee.code.body) return runFunction(this, callee, args, span);
    const call = { kind: 'call', span, callee, args } as const;
    return callGlobal(callee, args, span) ?? this.observer?.(call, this.doubt > 0) ?? call;
  }

  /** What a thunk such as `() => User` gives; any other value as it is. */
  resultOf(value: Value, args: Value[] = []): Value {
    return value.kind === 'function'
      ? confine(this.call(value, args, value.span), value.span, value.span)
      : value;
  }

  valueOf(origin: Origin | undefined, span: Span): Value {
    if (!origin) return unknown(span);
    if (origin.kind === 'external')
      return { kind: 'external', span, module: origin.module, path: origin.path };
    if (origin.kind === 'module') return { kind: 'module', span, file: origin.file };
    return origin.value ? this.#declared(origin.value, span) : unknown(span);
  }

  #evaluate(expression: Expression, frame: Frame | undefined): Value {
    const { span } = expression;
    switch (expression.kind) {
      case 'constant':
        return expression;
      case 'name': {
        const declaration = findValue(expression.name, expression.scope);
        return declaration
          ? this.#declared(declaration, span, frame)
          : { kind: 'external', span, module: '', path: [expression.name] };
      }
      case 'member':
        return this.#member(this.evaluate(expression.object, frame), expression.name, span);
      case 'call':
        return this.#call(expression, frame);
      case 'array': {
        const { items, complete } = this.#list(expression.items, frame);
        return { kind: 'array', span, items, complete };
      }
      case 'object':
        return this.#object(expression.entries, span, frame);
      case 'rest': {
        const object = this.evaluate(expression.object, frame);
        if (object.kind !== 'object') return unknown(span);
        return {
          ...object,
          entries: new Map([...object.entries].filter(([key]) => !expression.taken.includes(key))),
        };
      }
      case 'operation':
        return operate(expression, (operand) => this.evaluate(operand, frame));
      case 'function':
        return { kind: 'function', span, code: expression, frame };
      case 'class':
        return { kind: 'class', span, facts: expression.facts, frame };
      default:
        return unknown(span);
    }
  }

  #declared(declaration: Declaration, use: Span, frame?: Frame): Value {
    const given = frameOf(declaration, frame)?.values.get(declaration);
    if (given) return given;
    if (declaration.kind === 'import') {
      return this.valueOf(this.program.originOf(declaration), use);
    }
    if (declaration.kind === 'parameter' || declaration.mutable || !declaration.value) return unknown(use);
    return placed(this.evaluate(declaration.value, frame), use);
  }

  #member(object: Value, name: string, span: Span): Value {
    switch (object.kind) {
      case 'object':
      case 'array': {
        if (object.kind === 'array' && !/^\d+$/.test(name)) return { kind: 'member', span, object, name };
        const part =
          object.kind === 'object' ? object.entries.get(name)?.value() : object.items[Number(name)];
        // Within a wrapper, what the user passed keeps the place where the user wrote it.
        if (part) return confine(part, object.span, span);
        return object.complete ? constant(undefined, span) : unknown(span);
      }
      case 'module':
        return this.valueOf(this.program.originOfExport(object.file, name), span);
      case 'external':
        return { kind: 'external', span, module: object.module, path: [...object.path, name] };
      case 'class': {
        const text = object.facts.staticTexts.get(name) ?? (name === 'name' ? object.facts.name : undefined);
        return text === undefined ? unknown(span) : constant(text, span);
      }
      case 'call':
      case 'member':
        return { kind: 'member', span, object, name };
      default:
        return isAbsent(object) ? constant(undefined, span) : unknown(span);
    }
  }

  #call(
    { callee: code, args: written, isNew, schemaId, span }: CallExpression,
    frame: Frame | undefined,
  ): Value {
    const callee = this.evaluate(code, frame);
    const { items, complete } = this.#list(written, frame);
    const args = complete ? items : [...items, unknown(span), unknown(span), unknown(span)];
    if (isNew || (schemaId && callee.kind !== 'function'))
      return { kind: 'call', span, callee, args, schemaId };
    const module = globalName(callee) === 'require' && asString(args[0])?.value;
    return module
      ? this.valueOf(this.program.originOfImport(module, '*', span.file), span)
      : this.call(callee, args, span);
  }

  /** Stops at a spread that cannot be read, since positions after it are unknown. */
  #list(expressions: Expression[], frame: Frame | undefined): { items: Value[]; complete: boolean } {
    const items: Value[] = [];
    for (const expression of expressions) {
      const value = this.evaluate(expression.kind === 'spread' ? expression.operand : expression, frame);
      if (expression.kind !== 'spread') items.push(value);
      else if (value.kind === 'array' && value.complete) items.push(...value.items);
      else return { items, complete: false };
    }
    return { items, complete: true };
  }

  #object(written: ObjectEntry[], span: Span, frame: Frame | undefined): ObjectValue {
    const object: ObjectValue = { kind: 'object', span, entries: new Map(), complete: true };
    for (const { key: plainKey, computedKey, value: code } of written) {
      const key = plainKey ?? (computedKey && asString(this.evaluate(computedKey, frame)));
      if (key) {
        const value =
          code.kind === 'constant' ? (): Value => code : this.program.once(() => this.evaluate(code, frame));
        object.entries.set(key.value, { key: key.span, span: code.span, value });
        continue;
      }
      const spread = computedKey ? unknown(span) : this.evaluate(code, frame);
      if (spread.kind === 'constant') continue;
      if (spread.kind !== 'object' || !spread.complete) {
        // What cannot be read may override anything before it.
        for (const entry of object.entries.values()) entry.value = (): Value => unknown(entry.span);
        object.complete = false;
      }
      if (spread.kind === 'object')
        for (const [name, entry] of spread.entries) object.entries.set(name, { ...entry });
    }
    return object;
  }
}

export function frameOf(declaration: Declaration, frame: Frame | undefined): Frame | undefined {
  return !frame || frame.values.has(declaration) ? frame : frameOf(declaration, frame.parent);
}

export function globalName(value: Value): string | undefined {
  return value.kind === 'external' && value.module === '' ? value.path.join('.') : undefined;
}

function callGlobal(callee: Value, [first]: Value[], span: Span): Value | undefined {
  const name = globalName(callee);
  if (name === 'Object.freeze') return first;
  if (name !== 'Array.isArray' || !first) return undefined;
  return isTruthy(first) === undefined ? unknown(span) : constant(first.kind === 'array', span);
}
