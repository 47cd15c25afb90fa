import type { Config } from '../../config/config';
import type { Evaluator } from '../../facts/evaluator';
import type { PropertyFacts } from '../../facts/facts';
import type { ClassValue, Frame, Value } from '../../facts/values';
import type { Span } from '../../findings/finding';
import type { EntityId } from '../../model/member';
import { ormOfModule } from '../registry';
import { readDecorators, type Decoration } from './decorators';

export interface MappedProperty extends Decoration {
  facts: PropertyFacts;
  declaredIn: EntityId;
  isSchema: boolean;
}

/** A class with its decorators understood, or a schema restated as one. */
export interface MappedClass extends Decoration {
  id: EntityId;
  name: string;
  span: Span;
  declaration: Span;
  abstract: boolean;
  nested: boolean;
  isSchema: boolean;
  /** Its members cannot all be seen: it has a syntax error, or is only declared. */
  incomplete: boolean;
  /** What it extends, where that is neither in sight nor the ORM's own. */
  unknownBase?: Span;
  assigned: string[];
  properties: MappedProperty[];
}

export interface ClassContext {
  evaluator: Evaluator;
  configFor: (file: string) => Config;
}

export function decorationOf({ facts, frame }: ClassValue, context: ClassContext): Decoration {
  const read = (): Decoration =>
    readDecorators(facts.decorators, undefined, decoratorContext(facts.span, frame, context));
  return frame ? read() : context.evaluator.program.remember(facts.span.file, facts.decorators, read);
}

/** The class and its bases, nearest first. Mixins are followed. */
export function chainOf(value: ClassValue, context: ClassContext): [MappedClass, ...MappedClass[]] {
  const chain: [MappedClass, ...MappedClass[]] = [mappedClass(value, context)];
  for (let [current, last] = [value, chain[0]]; current.facts.base;) {
    const base = context.evaluator.evaluate(current.facts.base, current.frame);
    if (base.kind !== 'class' || chain.some(({ id }) => id === base.facts.id)) {
      if (!isOrmBase(base)) last.unknownBase = current.facts.base.span;
      break;
    }
    [current, last] = [base, mappedClass(base, context)];
    chain.push(last);
  }
  return chain;
}

function isOrmBase(base: Value): boolean {
  return (
    base.kind === 'external' &&
    ormOfModule(base.module)?.baseClasses.includes(base.path.at(-1) ?? '') === true
  );
}

function mappedClass(value: ClassValue, context: ClassContext): MappedClass {
  const { id, name, span, declaration, abstract, nested, ambient, damaged, assigned } = value.facts;
  const own = decoratorContext(span, value.frame, context);
  const read = (): MappedProperty[] =>
    value.facts.properties.map((facts) => {
      const { applied, unknown, indexBy } = readDecorators(facts.decorators, facts.name, own);
      return { facts, declaredIn: id, isSchema: false, applied, unknown, indexBy };
    });
  // Hundreds of entities may share a base class. What a mixin makes depends on its arguments.
  const properties = value.frame
    ? read()
    : context.evaluator.program.remember(span.file, value.facts.properties, read);
  const decoration = decorationOf(value, context);
  return {
    id,
    name,
    span,
    declaration,
    abstract,
    nested,
    assigned,
    properties,
    ...decoration,
    isSchema: false,
    incomplete: ambient || damaged,
  };
}

function decoratorContext(
  { file }: Span,
  frame: Frame | undefined,
  { evaluator, configFor }: ClassContext,
): Parameters<typeof readDecorators>[2] {
  return { evaluator, config: configFor(file), frame };
}
