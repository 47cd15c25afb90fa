import type { Config } from '../../config/config';
import type { Evaluator } from '../../facts/evaluator';
import { asString, isAbsent, itemsOf, type ClassValue, type Value } from '../../facts/values';
import type { Setting } from '../../model/entity';
import type { Unresolved } from '../../model/graph';
import type { DeclaredType, Target, Written } from '../../model/member';
import type { Span } from '../../findings/finding';
import type { Conventions, Draft } from '../orm';
import { decorationOf } from './mapped-class';
import { identityOf } from './schema-class';

const SELECTED = '(selected)';

/** What reading one entity needs, and what it turns up on the way. */
export class Reader {
  readonly unresolved: Unresolved[] = [];
  /** Embedded classes that are part of the graph though no decorator says so. */
  readonly embeddables: Draft[] = [];
  /** The files of the classes that targets name, which may hold entities not found otherwise. */
  readonly targetFiles = new Set<string>();

  constructor(
    readonly evaluator: Evaluator,
    readonly configFor: (file: string) => Config,
    readonly setting: Setting,
    readonly conventions: Conventions,
  ) {}

  /** The class or schema that a target stands for: `() => User`, `User` or `'User'`. */
  targetValue(written: Value | undefined, type?: DeclaredType): Value | undefined {
    if (written && !isAbsent(written)) return this.evaluator.resultOf(written);
    const id = type?.elementClass?.id;
    const facts =
      id &&
      this.evaluator.program.facts(id.slice(0, id.lastIndexOf('#')))?.classes.find((each) => each.id === id);
    return facts && type.elementClass ? { kind: 'class', span: type.elementClass.span, facts } : undefined;
  }

  /** Its status is settled when the graph is linked; until then `not-entity` means "unless a schema maps it". */
  target(written: Value | undefined, type: DeclaredType | undefined, fallback: Span): Target {
    const value = this.targetValue(written, type);
    if (!value) return { name: '', span: type?.span ?? fallback, form: 'annotation', status: 'unresolved' };
    const { span } = value;
    const text = asString(value);
    if (text) return { name: text.value, span, form: 'string', status: 'unresolved' };
    const form = isAbsent(written) ? 'annotation' : 'reference';
    const identity = identityOf(value, this);
    if (!identity)
      return {
        name: value.kind === 'external' ? (value.path.at(-1) ?? '') : '',
        span,
        form,
        status: 'unresolved',
      };
    const declaration = value.kind === 'class' ? value.facts.span : undefined;
    this.targetFiles.add(declaration?.file ?? identity.id.slice(0, identity.id.lastIndexOf('#')));
    const status = value.kind === 'class' && this.#isPlainClass(value) ? 'not-entity' : 'unresolved';
    return { id: identity.id, name: identity.name, span, form, status, declaration };
  }

  /** A property's path, from a string or from a selector such as `(user) => user.photos`. */
  path(value: Value | undefined): Written<string> | undefined {
    const selected = value && this.#select(value);
    if (selected?.kind !== 'external' || selected.module !== SELECTED) return asString(selected);
    return selected.path.length > 0 ? { value: selected.path.join('.'), span: selected.span } : undefined;
  }

  /** The paths in a list, a selector of a list, or the keys of an object. Undefined for each that cannot be read. */
  paths(value: Value | undefined): (Written<string> | undefined)[] {
    return itemsOf(value && this.#select(value)).flatMap((item) =>
      item.kind === 'object' ? keysOf(item) : [this.path(item)],
    );
  }

  #select(value: Value): Value {
    return this.evaluator.resultOf(value, [
      { kind: 'external', span: value.span, module: SELECTED, path: [] },
    ]);
  }

  #isPlainClass(value: ClassValue): boolean {
    const { name, ambient, damaged, span } = value.facts;
    const { program } = this.evaluator;
    if (ambient || damaged || decorationOf(value, this).unknown.length > 0) return false;
    return program.remember(span.file, value.facts, () => {
      // A class can be mapped by a call as well: `Entity()(User)`, `User.init(…)`.
      const text = program.files.text(span.file)?.text ?? '';
      return ![`)(${name})`, `${name}.init(`, `setClass(${name}`].some((call) => text.includes(call));
    });
  }
}

function keysOf(object: Extract<Value, { kind: 'object' }>): (Written<string> | undefined)[] {
  const keys = [...object.entries].map(([value, { key }]) => ({ value, span: key }));
  return object.complete ? keys : [...keys, undefined];
}
