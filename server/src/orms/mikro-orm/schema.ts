import {
  asString,
  constant,
  emptyObject,
  entryOf,
  itemsOf,
  withEntries,
  type CallValue,
  type Value,
} from '../../facts/values';
import type { Span } from '../../findings/finding';
import { onlyOf } from '../reading/entity-base';
import { chainOf, type MappedClass } from '../reading/mapped-class';
import { externalName } from '../reading/members';
import type { Reader } from '../reading/reader';
import { identityOf, SchemaClass } from '../reading/schema-class';

/** By `kind`, by the name of a `ReferenceKind`, and by the name of a `defineEntity` builder. */
const DECORATORS: [RegExp, string][] = [
  [/^(?:m:1|MANY_TO_ONE|manyToOne)$/, 'ManyToOne'],
  [/^(?:1:m|ONE_TO_MANY|oneToMany)$/, 'OneToMany'],
  [/^(?:1:1|ONE_TO_ONE|oneToOne)$/, 'OneToOne'],
  [/^(?:m:n|MANY_TO_MANY|manyToMany)$/, 'ManyToMany'],
  [/^(?:embedded|EMBEDDED)$/, 'Embedded'],
];
const TAKES_LIST =
  /^(?:cascade|joinColumns|inverseJoinColumns|fieldNames|referencedColumnNames|columnTypes|orderBy)$/;
const MAX_BASES = 16;

export function schemaAsClasses(schema: CallValue, reader: Reader, depth = 0): MappedClass[] {
  const identity = identityOf(schema, reader);
  const [options] = schema.args;
  if (!identity || !options) return [];
  const built = new SchemaClass(schema, identity, reader);
  const { mapped } = built;
  const { evaluator } = reader;
  const builders: Value = { kind: 'external', span: schema.span, module: '@mikro-orm/core', path: ['p'] };
  const properties = entryOf(options, 'properties');
  const keys = itemsOf(entryOf(options, 'primaryKeys')).map((key) => asString(key)?.value);

  built.addProperties(properties && evaluator.resultOf(properties, [builders]), (written, key, name) => {
    const value = evaluator.resultOf(written);
    const property = value.kind === 'object' ? value : optionsOfBuilder(value);
    if (!property) return [];
    const kind = entryOf(property, 'kind');
    const kindName = asString(kind)?.value ?? externalName(kind) ?? '';
    const decorator = DECORATORS.find(([names]) => names.test(kindName))?.[1] ?? 'Property';
    return [
      built.decorator(
        decorator,
        [keys.includes(name) ? withEntries(property, { primary: constant(true, key) }) : property],
        key,
      ),
    ];
  });
  mapped.applied.push(built.decorator('Entity', [options], mapped.span));
  for (const [key, decorator] of [
    ['indexes', 'Index'],
    ['uniques', 'Unique'],
  ] as const) {
    for (const index of itemsOf(entryOf(options, key)))
      mapped.applied.push(built.decorator(decorator, [index], index.span));
  }
  const filters = entryOf(options, 'filters');
  for (const [name, { key, value }] of filters?.kind === 'object' ? filters.entries : []) {
    mapped.applied.push(
      built.decorator('Filter', [withEntries(value(), { name: constant(name, key) })], key),
    );
  }

  const base = entryOf(options, 'extends');
  const bases = base?.kind === 'call' && depth < MAX_BASES ? schemaAsClasses(base, reader, depth + 1) : [];
  const named = entryOf(options, 'class');
  // A base class may be mapped by a schema of its own, which cannot be found from the class.
  const classes = base?.kind === 'class' ? onlyOf('mikro-orm', chainOf(base, reader)) : [];
  const hasBase = base
    ? externalName(base) !== 'BaseEntity'
    : named?.kind === 'class' && named.facts.base !== undefined;
  if (
    hasBase &&
    bases.length === 0 &&
    !classes.some((each) => each.properties.some(({ applied }) => applied.length > 0))
  ) {
    mapped.unknownBase = (base ?? named ?? schema).span;
  }
  return [mapped, ...bases, ...classes];
}

/** Turns `p.manyToOne(Author).nullable()` into the options that it builds. */
function optionsOfBuilder(value: Value): Value | undefined {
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
