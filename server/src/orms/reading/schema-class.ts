import { asString, entryOf, type CallValue, type Entry, type Value } from '../../facts/values';
import type { Span } from '../../findings/finding';
import type { EntityId } from '../../model/member';
import type { Applied } from './decorators';
import { chainOf, type MappedClass, type MappedProperty } from './mapped-class';
import type { Reader } from './reader';

/** The entity that a class or a schema stands for. A schema that names a class shares its id. */
export function identityOf(
  value: Value,
  reader: Pick<Reader, 'evaluator'>,
  depth = 0,
): { id: EntityId; name: string } | undefined {
  if (depth > 4) return undefined;
  if (value.kind === 'class') {
    // MikroORM's `class User extends UserSchema.class`.
    const { base } = value.facts;
    const schema =
      base?.kind === 'member' && base.name === 'class' && reader.evaluator.evaluate(base.object, value.frame);
    const isSchemasClass =
      schema && value.facts.decorators.length === 0 && identityOf(schema, reader, depth + 1);
    const { name, span } = value.facts;
    const isAdopted = (): boolean =>
      reader.evaluator.program.files.text(span.file)?.text.includes(`setClass(${name})`) === true;
    return isSchemasClass && (isSchemasClass.name === name || isAdopted()) ? isSchemasClass : value.facts;
  }
  if (value.kind === 'member' && value.name === 'class') return identityOf(value.object, reader, depth + 1);
  if (value.kind !== 'call' || !value.schemaId) return undefined;
  const named = classOf(value);
  if (named?.kind === 'class') return named.facts;
  const name = asString(entryOf(value.args[0], 'name'))?.value;
  // One schema expression in a factory serves many names.
  return name === undefined ? undefined : { id: `${value.schemaId}${name}`, name };
}

function classOf({ args: [options] }: CallValue): Value | undefined {
  return entryOf(options, 'class') ?? entryOf(options, 'target');
}

/** Builds the class that a schema stands for. Properties keep the types of the class that it names. */
export class SchemaClass {
  readonly mapped: MappedClass;
  readonly #unmapped: MappedProperty[];

  constructor(
    schema: CallValue,
    { id, name }: { id: EntityId; name: string },
    private readonly reader: Reader,
  ) {
    const named = classOf(schema);
    const chain = named?.kind === 'class' ? chainOf(named, reader) : [];
    const span = (entryOf(schema.args[0], 'name') ?? named ?? schema.callee).span;
    this.#unmapped = chain.flatMap(({ properties }) => properties);
    this.mapped = {
      id,
      name,
      span,
      declaration: schema.span,
      abstract: false,
      nested: false,
      isSchema: true,
      incomplete: schema.args[0]?.kind !== 'object' || !schema.args[0].complete,
      assigned: chain.flatMap(({ assigned }) => assigned),
      properties: [...(chain[0]?.properties ?? [])],
      applied: [],
      unknown: [],
    };
  }

  decorator(name: string, args: Value[], span: Span): Applied {
    return { orm: this.reader.setting.orm, name, args, span, wrapped: false, uncertain: false };
  }

  /** Adds a property for each entry of an object, with the decorators that `restate` gives for it. */
  addProperties(
    object: Value | undefined,
    restate: (value: Value, key: Span, name: string) => Applied[],
  ): void {
    if (!object) return;
    if (object.kind !== 'object' || !object.complete) this.mapped.incomplete = true;
    if (object.kind !== 'object') return;
    for (const [name, entry] of object.entries)
      this.#addProperty(name, entry, restate(entry.value(), entry.key, name));
  }

  #addProperty(name: string, { key, span }: Entry, applied: Applied[]): void {
    const inClass = this.#unmapped.find(({ facts }) => facts.name === name)?.facts;
    // Without a class the ORM makes the instances, collections included.
    const bare = {
      name,
      decorators: [],
      optional: false,
      initializers: [],
      alwaysInitialized: true,
      abstract: false,
    };
    const declaration = key.file === span.file ? { ...key, end: Math.max(key.end, span.end) } : key;
    this.mapped.properties = this.mapped.properties.filter(({ facts }) => facts.name !== name);
    this.mapped.properties.push({
      facts: { ...(inClass ?? bare), span: key, declaration, form: 'declared' },
      declaredIn: this.mapped.id,
      isSchema: true,
      applied,
      unknown: applied.length > 0 ? [] : [{ value: name, span: key, inSight: false }],
    });
  }
}
