import { asString, type Value } from '../../facts/values';
import type { Span } from '../../findings/finding';
import type { Entity } from '../../model/entity';
import type {
  Column,
  ColumnType,
  DeclaredType,
  DeleteRule,
  MemberBase,
  Relation,
  RelationKind,
  Target,
  Written,
} from '../../model/member';
import { readDeclaredType } from './declared-type';
import type { Applied } from './decorators';
import type { MappedClass, MappedProperty } from './mapped-class';
import type { Options } from './options';
import type { Reader } from './reader';

// The parts of a member that all ORMs read alike, and the defaults that most of them share.

export function typeOf({ facts }: MappedProperty, reader: Reader): DeclaredType | undefined {
  return readDeclaredType(facts, reader.evaluator, reader.setting.compiler.strictNullChecks);
}

/** Call it last: `opaque` tells of the options that were asked for. */
export function memberBase(
  property: MappedProperty,
  mapping: Applied,
  options: Options,
  type: DeclaredType | undefined,
  prefix = '',
): MemberBase {
  const { facts, applied, unknown } = property;
  const decorators = [mapping, ...applied.filter((each) => each !== mapping)];
  return {
    path: prefix + facts.name,
    span: facts.span,
    declaration: facts.declaration,
    declaredIn: property.declaredIn,
    style: property.isSchema ? 'schema' : mapping.wrapped ? 'wrapper' : 'decorator',
    decorators: decorators.map(({ name, span }) => ({ value: name, span })),
    options: options.written(),
    opaque:
      options.opaque || unknown.some(({ inSight }) => !inSight) || applied.some(({ uncertain }) => uncertain),
    type,
    initializers: facts.initializers,
    alwaysInitialized: facts.alwaysInitialized,
    isField: facts.form === 'field',
    stored: true,
  };
}

/** A column that the ORM adds by itself. */
export function implicitColumn(
  path: string,
  name: string | undefined,
  owner: { id: string; span: Span },
  rest: Partial<Column>,
): Column {
  return {
    kind: 'column',
    path,
    name: name === undefined ? undefined : { value: name },
    span: owner.span,
    declaration: owner.span,
    declaredIn: owner.id,
    style: 'implicit',
    decorators: [],
    options: {},
    opaque: false,
    initializers: [],
    alwaysInitialized: false,
    isField: false,
    stored: true,
    untyped: false,
    primary: false,
    filled: true,
    deferred: false,
    ...rest,
  };
}

export function plainRelation(
  kind: RelationKind,
  target: Target,
  property: MappedProperty,
  options: Options,
): Omit<Relation, keyof MemberBase> {
  return {
    kind,
    target,
    inverseUnreadable: false,
    joinColumns: [],
    keyAttributes: [],
    referencedKeys: [],
    constrained: true,
    cascade: { insert: false, update: false, remove: false },
    orphanRemoval: false,
    lazy: false,
    filtered: false,
    holdsKeyOnly: false,
    indexBy: property.facts.indexBy ?? property.indexBy ?? asString(options.get('indexBy')),
    orderBy: [],
    primary: false,
  };
}

/** In a single table other classes' rows leave a child's columns empty, so the ORM makes them nullable. */
export function loosenChildMembers(entity: Entity, chain: MappedClass[], root: MappedClass): void {
  const belowRoot = chain.slice(0, chain.indexOf(root)).map(({ id }) => id);
  for (const member of [...entity.columns, ...entity.relations]) {
    const isChilds =
      belowRoot.includes(member.declaredIn) || (belowRoot.length > 0 && member.path.includes('.'));
    if (isChilds && member.nullable === false)
      Object.assign(member, { nullable: undefined, nullableWritten: undefined });
  }
}

const DELETE_RULES: DeleteRule[] = ['cascade', 'set null', 'set default', 'restrict', 'no action'];

export function deleteRuleOf(options: Options, ...names: string[]): Written<DeleteRule> | undefined {
  const written = options.text(...names);
  const value = DELETE_RULES.find((rule) => rule === written?.value.toLowerCase());
  return written && value && { value, span: written.span };
}

/** Reads SQL such as `numeric(8, 2)` or `text[]`. */
export function parseColumnType(sql: string, written?: Span): ColumnType {
  const [, first, second] = /\(\s*(\d+)\s*(?:,\s*(\d+)\s*)?\)/.exec(sql) ?? [];
  const name = sql
    .toLowerCase()
    .replace(/\s*\(.*\)|\[\]$/g, '')
    .trim();
  const size = first === undefined ? undefined : Number(first);
  const sizes = /char|bit/.test(name)
    ? { length: size }
    : { precision: size, scale: second === undefined ? undefined : Number(second) };
  return { name, written, array: sql.endsWith('[]'), ...sizes };
}

/** The last name of something that a package exports, such as `Cascade.REMOVE`, or of a global. */
export function externalName(value: Value | undefined): string | undefined {
  return value?.kind === 'external' ? value.path.at(-1) : undefined;
}

export function readable<T>(values: (T | undefined)[]): T[] {
  return values.filter((value) => value !== undefined);
}
