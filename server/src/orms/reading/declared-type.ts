import type { Evaluator } from '../../facts/evaluator';
import type { PropertyFacts, TypeDeclaration, TypeExpression } from '../../facts/facts';
import { originOfType } from '../../facts/type-origin';
import type { Value } from '../../facts/values';
import type { DeclaredType, ValueKind } from '../../model/member';
import { ormOfModule } from '../registry';
import { identityOf } from './schema-class';

type Element = Pick<DeclaredType, 'element' | 'elementClass' | 'many' | 'reflected'>;
type Arguments = ReadonlyMap<TypeDeclaration, { type: TypeExpression; args: Arguments }>;

const WRAPPER =
  /^(?:Promise|Readonly|Relation|Ref|Rel|Reference|LazyRef|EntityRef|ScalarRef|IdentifiedReference|NonAttribute|CreationOptional|ForeignKey|Opt|Hidden)$/;
const LIST = /^(?:Array|ReadonlyArray|Collection)$/;
const BRAND = /^(?:Opt|Hidden|Config)$/;
const NEVER_NULL = /^(?:Partial|Required|Pick|Omit|Record|Map|Set|Buffer|Uint8Array)$/;
const REFLECTED = {
  string: 'String',
  number: 'Number',
  bigint: 'BigInt',
  boolean: 'Boolean',
  date: 'Date',
} as const;
// Bounds for recursive aliases. What lies beyond them is unreadable.
const MAX_DEPTH = 12;
const MAX_STEPS = 1000;

export function readDeclaredType(
  { type: annotation, inferredType, optional }: Pick<PropertyFacts, 'type' | 'inferredType' | 'optional'>,
  evaluator: Evaluator,
  strictNullChecks: boolean | undefined,
): DeclaredType | undefined {
  const written = annotation ?? inferredType;
  if (!written) return undefined;
  let steps = 0;
  const wrappers: string[] = [];
  const found = { null: false, undefined: false, hidden: false };

  /** The alternatives of a type, other than null and undefined. */
  function read(type: TypeExpression, args: Arguments, depth: number): Element[] {
    if (depth > MAX_DEPTH || ++steps > MAX_STEPS) return unreadable();
    switch (type.kind) {
      case 'keyword':
        if (type.name === 'any') return unreadable().map((each) => ({ ...each, reflected: 'Object' }));
        if (type.name === 'object') return [{ element: 'other', many: false, reflected: 'Object' }];
        if (type.name !== 'null' && type.name !== 'undefined') return [primitive(type.name)];
        found[type.name] = true;
        return [];
      case 'union':
        return type.parts.flatMap((part) => read(part, args, depth + 1));
      case 'intersection': {
        const [only, ...others] = type.parts.filter((part) => !BRAND.test(libraryName(part) ?? ''));
        return only && others.length === 0
          ? unreflected(read(only, args, depth + 1))
          : [{ element: 'unknown' }];
      }
      case 'array':
        return listOf(type.element, args, depth).map((item) => ({ ...item, reflected: 'Array' }));
      case 'reference':
        return readReference(type, args, depth);
      default:
        return unreadable();
    }
  }

  function readReference(
    type: Extract<TypeExpression, { kind: 'reference' }>,
    args: Arguments,
    depth: number,
  ): Element[] {
    const name = libraryName(type);
    const [first] = type.args;
    if (name && (WRAPPER.test(name) || LIST.test(name))) {
      if (name !== 'Array' && name !== 'ReadonlyArray') wrappers.push(name);
      const inner = LIST.test(name)
        ? listOf(first, args, depth)
        : first
          ? read(first, args, depth + 1)
          : unreadable();
      const reflected = name === 'Promise' || name === 'Array' ? name : undefined;
      return inner.map((each) => ({ ...each, reflected }));
    }
    if (name === 'Date') return [primitive('date')];
    if (name) return NEVER_NULL.test(name) ? [{ element: 'unknown' }] : unreadable();

    const origin = originOfType(type.name, evaluator.program);
    if (origin?.kind !== 'declared') return unreadable();
    const given = origin.type && args.get(origin.type);
    if (given) return read(given.type, given.args, depth + 1);
    if (origin.type?.kind === 'alias') {
      const bound = origin.type.parameters.flatMap((each, at) =>
        type.args[at] ? [[each, { type: type.args[at], args }] as const] : [],
      );
      return read(origin.type.type, new Map(bound), depth + 1);
    }
    const value = evaluator.valueOf(origin, type.name.span);
    if (origin.value?.kind === 'variable' && origin.value.isEnum) return enumKinds(value);
    const identity = value.kind === 'class' ? identityOf(value, { evaluator }) : undefined;
    if (identity) {
      const elementClass = {
        id: identity.id,
        name: identity.name,
        span: written && within(type) ? type.name.span : (written ?? type).span,
      };
      return [{ element: 'class', elementClass, many: false, reflected: 'class' }];
    }
    return origin.type?.kind === 'interface' ? [{ element: 'other', reflected: 'Object' }] : unreadable();
  }

  /** A null among the items is not a null in place of the list. */
  function listOf(item: TypeExpression | undefined, args: Arguments, depth: number): Element[] {
    const [outside, wrapperCount] = [{ ...found }, wrappers.length];
    const items = item ? read(item, args, depth + 1) : [];
    Object.assign(found, outside);
    wrappers.length = wrapperCount;
    return items.length > 0
      ? items.map((each) => ({ ...each, many: true }))
      : [{ element: 'unknown', many: true }];
  }

  function within({ span }: TypeExpression): boolean {
    return (
      span.file === written?.span.file && span.start >= written.span.start && span.end <= written.span.end
    );
  }

  /** The name of a global type, or of one that an ORM exports. */
  function libraryName(type: TypeExpression): string | undefined {
    const origin = type.kind === 'reference' ? originOfType(type.name, evaluator.program) : undefined;
    return origin?.kind === 'external' && (origin.module === '' || ormOfModule(origin.module))
      ? origin.path.at(-1)
      : undefined;
  }

  function unreadable(): Element[] {
    found.hidden = true;
    return [{ element: 'unknown' }];
  }

  const elements = read(written, new Map(), 0);
  const shared = <T>(pick: (each: Element) => T): T | undefined => {
    const values = new Set(elements.map(pick));
    return values.size === 1 ? [...values][0] : undefined;
  };
  const elementClass =
    shared((each) => each.elementClass?.id) === undefined ? undefined : elements[0]?.elementClass;
  const element = shared((each) => each.element);
  // The null of a JSON value type is one of JSON's values, and says nothing about the column.
  const isJsonValue = (['string', 'number', 'boolean'] as const).every((kind) =>
    elements.some((each) => each.element === kind),
  );
  const isWidened = (found.null || found.undefined) && wrappers.length === 0 && strictNullChecks !== false;
  return {
    span: annotation?.span,
    element: element === undefined || (element === 'class' && !elementClass) ? 'unknown' : element,
    elementClass,
    many: shared((each) => each.many),
    wrappers,
    admitsNull: found.null && isJsonValue ? undefined : found.null || (found.hidden ? undefined : false),
    admitsUndefined: optional || found.undefined || (found.hidden ? undefined : false),
    optional,
    reflected: !annotation
      ? 'Object'
      : isWidened
        ? (strictNullChecks && 'Object') || undefined
        : shared((each) => each.reflected),
  };
}

function primitive(element: ValueKind): Element {
  return { element, many: false, reflected: REFLECTED[element] };
}

function unreflected(elements: Element[]): Element[] {
  return elements.map((each) => ({ ...each, reflected: undefined }));
}

function enumKinds(value: Value): Element[] {
  const members = value.kind === 'object' ? [...value.entries.values()].map((entry) => entry.value()) : [];
  return members.map((member) =>
    primitive(member.kind === 'constant' && typeof member.value === 'string' ? 'string' : 'number'),
  );
}
