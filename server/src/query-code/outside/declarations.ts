import type { Evaluator } from '../../facts/evaluator';
import { findValue, type CallExpression, type ClassFacts, type Expression } from '../../facts/facts';
import type { Origin } from '../../facts/program';
import { originOfType } from '../../facts/type-origin';
import { entryOf, type Value } from '../../facts/values';
import { orms } from '../../orms/registry';
import { fileOf, type FunctionId } from '../summary/summary';
import { lineageOf, ownRepositoryOf, propertyOf } from './classes';
import { MAX_DEPTH, typed, type Context, type Declared, type Interface, type Typed } from './declared';
import { descendantsOf, implementationOf } from './implementations';
import { BASE, CONSTRUCTOR, INSTANCE, ITEM, REPOSITORY, RESULT, type Root, type Shape } from './shape';
import { entityOf, shapeOf } from './shape-of';
import { isFollowed, ormClass, resolveType, resultOf } from './types';

const KEEPS_RESULTS = /memo|cache|once|lazy|debounce|throttle|batch/i;

/** Follows imports and declared types from a root, step by step, to what an ORM would make of the value. */
export class Declarations implements Context {
  constructor(
    readonly evaluator: Evaluator,
    readonly entity: Context['entity'],
    readonly entityNamed: Context['entityNamed'],
    readonly heirsOf: Context['heirsOf'],
    readonly follows: Context['follows'],
    readonly isInReach: Context['isInReach'],
  ) {}

  shapeOf(root: Root, steps: string[]): Shape | undefined {
    return shapeOf(this.#follow(root, steps), this);
  }

  /** The one function of the project that a call of this value runs. */
  calleeOf(root: Root, steps: string[]): FunctionId | undefined {
    const found = this.#follow(root, steps);
    const callee = found?.kind === 'typed' ? resolveType(found, this) : found;
    if (callee?.kind === 'method') return callee.code;
    return callee?.kind === 'value' && callee.value.kind === 'function' ? callee.value.code.id : undefined;
  }

  /** Whether a subclass of the value's class has code of its own for a method that the class has code for. */
  isOverridden(root: Root, steps: string[], method: string): boolean {
    const found = this.#follow(root, steps);
    const receiver = found?.kind === 'typed' ? resolveType(found, this) : found;
    if (receiver?.kind !== 'instance' || receiver.isBase) return false;
    const own = propertyOf(lineageOf(receiver, this), 'properties', method, this);
    if (own?.kind !== 'method' || own.code === undefined) return false;
    for (const heir of descendantsOf(receiver.of.facts, this))
      if (heir.properties.some(({ name }) => name === method)) return true;
    return false;
  }

  #follow(root: Root, steps: string[]): Declared | undefined {
    return steps.reduce((from, step) => this.#step(from, step, 0), this.#start(root));
  }

  #start(root: Root): Declared | undefined {
    if (root.kind === 'type') return typed(root.type);
    const file = root.kind === 'name' ? root.file : fileOf(root.id);
    const { scope, classes = [] } = this.evaluator.program.facts(file) ?? {};
    const span = { file, start: 0, end: 0 };
    if (root.kind === 'name')
      return scope && this.#expression({ kind: 'name', name: root.name, scope, span }, 0);
    const facts = classes.find(({ id }) => id === root.id);
    return facts && { kind: 'value', value: { kind: 'class', span, facts } };
  }

  /** Unlike the evaluator, it heeds annotations and knows what an ORM's calls give. */
  #expression(code: Expression, depth: number): Declared | undefined {
    if (depth > MAX_DEPTH) return undefined;
    if (code.kind === 'member')
      return this.#step(this.#expression(code.object, depth + 1), code.name, depth + 1);
    if (code.kind === 'call' && !code.schemaId) {
      const { callee, args, isNew } = code;
      const does = (kind: string): boolean =>
        (callee.kind === 'member' || callee.kind === 'name') &&
        orms.some(({ queries }) => queries.methods.get(callee.name)?.does === kind);
      if (does('repository') && args[0])
        return { kind: 'repository', of: this.#expression(args[0], depth + 1) };
      if (does('extend') && callee.kind === 'member')
        return { kind: 'extended', base: this.#expression(callee.object, depth + 1), by: args[0] };
      const wrapped = isNew ? undefined : this.#wrappedBy(code);
      if (wrapped) return { kind: 'value', value: wrapped };
      return this.#step(this.#expression(callee, depth + 1), isNew ? INSTANCE : RESULT, depth + 1);
    }
    if (!isFollowed(code, this)) return undefined;
    const found = code.kind === 'name' ? findValue(code.name, code.scope) : undefined;
    if (!found) return { kind: 'value', value: this.evaluator.evaluate(code) };
    const origin: Origin | undefined =
      found.kind === 'import' ? this.evaluator.program.originOf(found) : { kind: 'declared', value: found };
    return this.#origin(origin, code, depth);
  }

  /** The function in `traced(fn)`, where the wrapper says that it gives what it is given, and keeps no results. */
  #wrappedBy({ callee, args }: CallExpression): Value | undefined {
    const [given, another] = args.filter(
      ({ kind }) => kind === 'function' || (kind === 'name' && args.length === 1),
    );
    const inner = given && !another ? this.evaluator.evaluate(given) : undefined;
    const named = callee.kind === 'call' ? callee.callee : callee;
    if (inner?.kind !== 'function' || ('name' in named && KEEPS_RESULTS.test(named.name))) return undefined;
    const wrapper = this.evaluator.evaluate(callee);
    const returns = wrapper.kind === 'function' ? wrapper.code.returns : undefined;
    const origin =
      returns?.kind === 'reference' ? originOfType(returns.name, this.evaluator.program) : undefined;
    return origin?.kind === 'declared' && origin.type?.kind === 'type-parameter' ? inner : undefined;
  }

  #origin(
    origin: Origin | undefined,
    { span }: Pick<Expression, 'span'>,
    depth: number,
  ): Declared | undefined {
    const variable =
      origin?.kind === 'declared' && origin.value?.kind === 'variable' ? origin.value : undefined;
    const isLiteral =
      variable?.mutable === false && /^(?:array|object|function)$/.test(variable.value?.kind ?? '');
    if (variable?.type && !isLiteral) return typed(variable.type);
    if (variable?.value?.kind === 'call') return this.#expression(variable.value, depth + 1);
    return { kind: 'value', value: this.evaluator.valueOf(origin, span) };
  }

  #step(start: Declared | undefined, step: string, depth: number): Declared | undefined {
    const from = start?.kind === 'typed' ? resolveType(start, this) : start;
    if (!from || depth > MAX_DEPTH) return undefined;
    switch (from.kind) {
      case 'value':
        return this.#stepInValue(from.value, step, depth);
      case 'method':
        return step === RESULT ? from.returns : undefined;
      case 'list':
        return step === ITEM ? from.item : undefined;
      case 'record': {
        const own = from.members(step);
        const found = from.parts.reduce((found, part) => found ?? this.#step(part, step, depth + 4), own);
        return found ?? (from.declaration && this.#implemented(from.declaration, step));
      }
      case 'extended': {
        const own = from.by && entryOf(this.evaluator.evaluate(from.by), step);
        return own ? { kind: 'value', value: own } : this.#step(from.base, step, depth + 1);
      }
      case 'instance': {
        if (step === BASE) return { ...from, isBase: true };
        const lineage = lineageOf(from, this);
        const found = propertyOf(lineage, 'properties', step, this);
        const isAbstract = from.of.facts.abstract && found?.kind === 'method' && found.code === undefined;
        const implemented = isAbstract && !from.isBase ? this.#implemented(from.of.facts, step) : undefined;
        return implemented ?? found ?? this.#step(lineage.base, step, depth + 1);
      }
      case 'manager':
      case 'repository': {
        const name =
          from.orm ?? entityOf(from.kind === 'repository' ? from.of : undefined, this)?.setting.orm;
        const orm = orms.find((each) => each.name === name);
        return orm?.queries.managerProperties.includes(step) ? { kind: 'manager', orm: orm.name } : undefined;
      }
      default:
        return undefined;
    }
  }

  /** A method of the one class that implements an interface or an abstract class. */
  #implemented(type: Interface | ClassFacts, name: string): Declared | undefined {
    const of = this.isInReach(type.name) ? implementationOf(type, this) : undefined;
    const found =
      of && propertyOf(lineageOf({ kind: 'instance', of, args: [] }, this), 'properties', name, this);
    return found?.kind === 'method' ? found : undefined;
  }

  #stepInValue(value: Value, step: string, depth: number): Declared | undefined {
    if (value.kind === 'module')
      return this.#origin(this.evaluator.program.originOfExport(value.file, step), value, depth);
    if (value.kind === 'class') {
      const instance = { kind: 'instance', of: value, args: [] as Typed[] } as const;
      if (step === INSTANCE) return instance;
      if (step === REPOSITORY) return ownRepositoryOf(value, this);
      if (step === CONSTRUCTOR) return { kind: 'method', code: value.facts.constructorCode };
      const own = propertyOf(lineageOf(instance, this), 'statics', step, this);
      return own ?? this.#step({ kind: 'repository', of: { kind: 'value', value } }, step, depth + 1);
    }
    if (value.kind === 'function') return step === RESULT ? resultOf(value) : undefined;
    if (value.kind === 'external') {
      if (step === INSTANCE) return ormClass(value.module, value.path.at(-1) ?? '', []);
      return step === RESULT || step === ITEM
        ? undefined
        : { kind: 'value', value: { ...value, path: [...value.path, step] } };
    }
    const entry = entryOf(value, step);
    return entry && { kind: 'value', value: entry };
  }
}
