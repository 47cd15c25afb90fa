import { findValue, type Expression, type TypeExpression, type TypeMembers } from '../../facts/facts';
import { originOfType } from '../../facts/type-origin';
import type { FunctionValue } from '../../facts/values';
import { ormOfModule } from '../../orms/registry';
import { bind, MAX_DEPTH, typed, type Context, type Declared, type Interface, type Typed } from './declared';

const TRANSPARENT = /^(?:Promise|Awaited|Readonly|NonNullable|Required|Relation|Loaded|Rel|NonAttribute)$/;
const LIST = /^(?:Array|ReadonlyArray|Set|ReadonlySet|Iterable)$/;

/** What a type stands for, through aliases and wrappers. Absent where that cannot be told. */
export function resolveType({ type, bindings }: Typed, context: Context, depth = 0): Declared | undefined {
  if (depth > MAX_DEPTH) return undefined;
  const inner = (part: TypeExpression): Typed => typed(part, bindings);
  const resolve = (part: Typed | undefined): Declared | undefined =>
    part && resolveType(part, context, depth + 1);
  const record = (
    members: TypeMembers | undefined,
    parts: TypeExpression[],
    declaration?: Interface,
  ): Declared => ({
    kind: 'record',
    declaration,
    members: (name) => {
      const member = members?.get(name);
      return member && member.kind !== 'unknown' ? inner(member) : undefined;
    },
    names: [...(members?.keys() ?? [])],
    parts: parts.map(inner),
  });

  switch (type.kind) {
    case 'keyword':
      return type.name === 'any' ? undefined : type.members ? record(type.members, []) : { kind: 'other' };
    case 'array':
      return { kind: 'list', item: inner(type.element) };
    case 'typeof':
      return { kind: 'value', value: context.evaluator.evaluate(type.name) };
    case 'union': {
      const [only, another] = type.parts.filter(
        (part) => part.kind !== 'keyword' || !/^(?:null|undefined)$/.test(part.name),
      );
      return only && !another ? resolve(inner(only)) : undefined;
    }
    case 'intersection':
      return record(undefined, type.parts);
    case 'reference':
      break;
    default:
      return undefined;
  }

  if (!isFollowed(type.name, context)) return undefined;
  const args = type.args.map(inner);
  const origin = originOfType(type.name, context.evaluator.program);
  if (origin?.kind === 'external') {
    const name = origin.path.at(-1) ?? '';
    const orm = ormOfModule(origin.module);
    if (!orm && origin.module !== '') return undefined;
    if (TRANSPARENT.test(name)) return resolve(args[0]);
    if (name === 'ReturnType') {
      const of = resolve(args[0]);
      const result = of?.kind === 'value' && of.value.kind === 'function' ? resultOf(of.value) : undefined;
      return result?.kind === 'typed' ? resolve(result) : result;
    }
    if (LIST.test(name)) return { kind: 'list', item: args[0] };
    return ormClass(origin.module, name, args);
  }
  if (origin?.kind !== 'declared') return undefined;
  const value = origin.value && context.evaluator.valueOf(origin, type.span);
  if (value?.kind === 'class') return { kind: 'instance', of: value, args };
  switch (origin.type?.kind) {
    case 'alias':
      return resolve(typed(origin.type.type, bind(origin.type.parameters, args)));
    case 'interface':
      return record(origin.type.members, origin.type.bases, origin.type);
    case 'type-parameter':
      return resolve(bindings.get(origin.type));
    default:
      return undefined;
  }
}

/** What a call of a function gives: a factory's object, or else what it declares. */
export function resultOf({ code: { returns, methods } }: FunctionValue): Declared | undefined {
  if (!methods) return returns && typed(returns);
  const members = (name: string): Declared | undefined =>
    methods.has(name) ? { kind: 'method', code: methods.get(name) } : undefined;
  return { kind: 'record', members, names: [...methods.keys()], parts: returns ? [typed(returns)] : [] };
}

export function isFollowed(name: Expression, { follows }: Context): boolean {
  const found = name.kind === 'name' ? findValue(name.name, name.scope) : undefined;
  const isNamed = found?.kind === 'import' && found.name !== 'default' && found.name !== '*';
  return !isNamed || ormOfModule(found.module) !== undefined || follows(found.name);
}

/** An instance of one of an ORM's own classes that run queries. */
export function ormClass(module: string, name: string, args: Typed[]): Declared | undefined {
  const orm = ormOfModule(module);
  const kind = orm?.queries.types.get(name);
  return orm && kind && { kind, orm: orm.name, of: args[0] };
}
