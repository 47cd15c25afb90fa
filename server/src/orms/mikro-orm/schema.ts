import {
  asString,
  constant,
  entryOf,
  itemsOf,
  withEntries,
  type CallValue,
  type Value,
} from '../../facts/values';
import { onlyOf } from '../reading/entity-base';
import { chainOf, type MappedClass } from '../reading/mapped-class';
import { externalName } from '../reading/members';
import type { Reader } from '../reading/reader';
import { identityOf, SchemaClass } from '../reading/schema-class';
import { DECORATORS, optionsOfBuilder } from './builders';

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

  const named = entryOf(options, 'class');
  const parent =
    named?.kind === 'class' && named.facts.base
      ? evaluator.evaluate(named.facts.base, named.frame)
      : undefined;
  const base = entryOf(options, 'extends') ?? parent;
  if (!base || externalName(base) === 'BaseEntity') return [mapped];
  const baseSchema = depth < MAX_BASES ? schemaBehind(base, schema, reader) : undefined;
  if (baseSchema) return [mapped, ...schemaAsClasses(baseSchema, reader, depth + 1)];
  const classes = base.kind === 'class' ? onlyOf('mikro-orm', chainOf(base, reader)) : [];
  // A plain base class may be mapped by a schema in another file, which cannot be found from the class.
  const isDecorated = classes.some((each) => each.properties.some(({ applied }) => applied.length > 0));
  if (!isDecorated && (base !== parent || !mapsAllOf(mapped, classes)))
    mapped.unknownBase = (entryOf(options, 'extends') ?? named ?? schema).span;
  return [mapped, ...classes];
}

/** A schema that itself maps every field of its class's bases leaves nothing for one of theirs. */
function mapsAllOf({ properties }: MappedClass, bases: MappedClass[]): boolean {
  const fields = bases.flatMap((base) => base.properties).filter(({ facts }) => facts.form !== 'method');
  const isMapped = (name: string): boolean =>
    properties.some(({ facts, isSchema }) => isSchema && facts.name === name);
  return fields.length > 0 && fields.every(({ facts }) => isMapped(facts.name));
}

/** The schema that a base stands for: itself, the one that made the class, or one nearby that maps the class. */
function schemaBehind(base: Value, heir: CallValue, reader: Reader): CallValue | undefined {
  const { evaluator } = reader;
  if (base.kind === 'call') return base.schemaId === undefined ? undefined : base;
  if (base.kind === 'member' && base.name === 'class') return schemaBehind(base.object, heir, reader);
  if (base.kind !== 'class') return undefined;
  const id = identityOf(base, reader)?.id;
  return [...new Set([base.facts.span.file, heir.span.file])]
    .flatMap((file) => evaluator.program.facts(file)?.schemas ?? [])
    .map(({ call }) => evaluator.evaluate(call))
    .find((each): each is CallValue => each.kind === 'call' && identityOf(each, reader)?.id === id);
}
