import { constant, emptyObject, withEntries, type Value } from '../../facts/values';
import type { Span } from '../../findings/finding';

/** By `kind`, by the name of a `ReferenceKind`, and by the name of a `defineEntity` builder. */
export const DECORATORS: [RegExp, string][] = [
  [/^(?:m:1|MANY_TO_ONE|manyToOne)$/, 'ManyToOne'],
  [/^(?:1:m|ONE_TO_MANY|oneToMany)$/, 'OneToMany'],
  [/^(?:1:1|ONE_TO_ONE|oneToOne)$/, 'OneToOne'],
  [/^(?:m:n|MANY_TO_MANY|manyToMany)$/, 'ManyToMany'],
  [/^(?:embedded|EMBEDDED)$/, 'Embedded'],
];
const TAKES_LIST =
  /^(?:cascade|joinColumns|inverseJoinColumns|fieldNames|referencedColumnNames|columnTypes|orderBy)$/;

/** Turns `p.manyToOne(Author).nullable()` into the options that it builds. */
export function optionsOfBuilder(value: Value): Value | undefined {
  if (value.kind !== 'call') return undefined;
  const { callee, args, span } = value;
  const [first] = args;
  if (callee.kind === 'external') return firstOptions(callee.path.at(-1) ?? '', first, callee.span, span);
  const options = callee.kind === 'member' ? optionsOfBuilder(callee.object) : undefined;
  if (!options || callee.kind !== 'member') return undefined;
  const given: Value = TAKES_LIST.test(callee.name)
    ? { kind: 'array', span: callee.span, items: args, complete: true }
    : (first ?? constant(true, callee.span));
  const name = callee.name === 'strictNullable' ? 'nullable' : callee.name;
  return withEntries(options, { [name]: given });
}

function firstOptions(builder: string, argument: Value | undefined, name: Span, whole: Span): Value {
  const named = constant(builder, name);
  const isRelation = DECORATORS.some(([names]) => names.test(builder));
  // Builders state the loaded type themselves, so the property's type cannot disagree.
  const scalar = /^(?:enum|formula)$/.test(builder)
    ? { [builder]: named }
    : { type: builder === 'type' ? argument : named, runtimeType: named };
  return withEntries(emptyObject(whole), isRelation ? { kind: named, entity: argument } : scalar);
}
