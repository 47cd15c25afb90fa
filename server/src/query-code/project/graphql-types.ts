import type { ClassFacts, Expression, PropertyFacts, TypeExpression } from '../../facts/facts';
import type { Program } from '../../facts/program';
import { cached } from '../../source/cached';
import { isTestFile, relativePath } from '../../source/paths';
import { TextSearch } from '../../source/text-search';

// The decorators are those of Nest and TypeGraphQL. Types go by their names, as they do in a schema.

export const RESOLVER_NAMES = '(?:ResolveField|ResolveProperty|FieldResolver)';
export const FIELD_RESOLVER = new RegExp(`^${RESOLVER_NAMES}$`);
const OPERATION = /^(?:Query|Mutation|Subscription)$/;
const MARKS = ['@Resolver', '@ObjectType', '@InterfaceType'];
/** A generic type, or a function that makes a base class, which holds many of its argument. */
const MANY = /Array|List|Page|Paginat|Connection|Edge/i;

/** A place where a type is given out: by a field of `owner`, or else by an operation. */
interface Serving {
  type: string;
  owner?: string;
  isList: boolean;
}

/** The type whose list makes many of a type, and how many fields lead from that to it. */
export interface Listing {
  of: string;
  depth: number;
}

/** Tells which GraphQL types can be many in one response. It parses only the files that name a type in question. */
export class GraphqlTypes {
  #files?: TextSearch;
  readonly #servings = new Map<string, Serving[]>();

  constructor(private readonly program: Program) {}

  edited(file: string): void {
    const hadGraphql = this.#files?.found.has(file);
    this.#files?.edited(file);
    if (hadGraphql || this.#files?.found.has(file)) this.#servings.clear();
  }

  listingOf(type: string): Listing | undefined {
    const depths = new Map([[type, 0]]);
    for (const [each, depth] of depths) {
      const servings = this.#servingsOf(each);
      if (servings.some(({ isList }) => isList)) return { of: each, depth };
      for (const { owner } of servings)
        if (owner !== undefined && !depths.has(owner)) depths.set(owner, depth + 1);
    }
    return undefined;
  }

  #servingsOf(type: string): Serving[] {
    const { layout, files } = this.program;
    const { found } = (this.#files ??= new TextSearch(layout.sources, files, (text) =>
      MARKS.some((mark) => text.includes(mark)),
    ));
    const word = new RegExp(`(?<![\\w$])${type.replace(/\W/g, '.')}(?![\\w$])`);
    return cached(this.#servings, type, () =>
      [...found]
        .filter(
          (file) => word.test(files.text(file)?.text ?? '') && !isTestFile(relativePath(layout.root, file)),
        )
        .flatMap((file) => this.program.facts(file)?.classes.flatMap(servingsIn) ?? [])
        .filter((serving) => serving.type === type),
    );
  }
}

/** The type that a class resolves the fields of, or that it is. */
export function graphqlTypeOf({ name, decorators }: ClassFacts): string | undefined {
  const resolver = decoratorOf(decorators, /^Resolver$/);
  if (resolver) return writtenType(resolver[0])?.type;
  return decoratorOf(decorators, /^(?:ObjectType|InterfaceType)$/) && name;
}

function servingsIn(facts: ClassFacts): Serving[] {
  const owner = graphqlTypeOf(facts);
  const { base, properties } = facts;
  const paged =
    owner !== undefined && base?.kind === 'call' && MANY.test(`${facts.name} ${nameOf(base.callee)}`)
      ? writtenType(base.args[0])
      : undefined;
  const servings = properties.flatMap((property): Serving[] => {
    const operation = decoratorOf(property.decorators, OPERATION);
    const field =
      decoratorOf(property.decorators, FIELD_RESOLVER) ?? decoratorOf(property.decorators, /^Field$/);
    const args = operation ?? (owner === undefined ? undefined : field);
    return args
      ? typesOf(args, property).map((each) => ({ ...each, owner: operation ? undefined : owner }))
      : [];
  });
  return paged ? [...servings, { type: paged.type, owner, isList: true }] : servings;
}

/** The arguments of a decorator of that name. */
function decoratorOf(decorators: Expression[], name: RegExp): Expression[] | undefined {
  const found = decorators.find((each) => each.kind === 'call' && name.test(nameOf(each.callee)));
  return found?.kind === 'call' ? found.args : undefined;
}

function nameOf(code: Expression): string {
  return code.kind === 'name' || code.kind === 'member' ? code.name : '';
}

/** Where the schema is written apart, only the declared type tells. */
function typesOf(args: Expression[], { type }: PropertyFacts): Omit<Serving, 'owner'>[] {
  const written = writtenType(args.find(({ kind }) => kind === 'function'));
  return written ? [written] : declaredTypes(type, false);
}

/** `Hive`, `'Hive'`, `() => Hive` or `() => [Hive]`. */
function writtenType(code: Expression | undefined, isList = false): Omit<Serving, 'owner'> | undefined {
  if (code?.kind === 'array') return writtenType(code.items[0], true);
  if (code?.kind === 'function') {
    const last = code.body?.at(-1);
    return last?.kind === 'return' ? writtenType(last.value, isList) : undefined;
  }
  if (code?.kind === 'call') return writtenType(code.args[0], isList || MANY.test(nameOf(code.callee)));
  const type = code?.kind === 'constant' ? code.value : code && nameOf(code);
  return typeof type === 'string' && type !== '' ? { type, isList } : undefined;
}

function declaredTypes(type: TypeExpression | undefined, isList: boolean): Omit<Serving, 'owner'>[] {
  if (type?.kind === 'array') return declaredTypes(type.element, true);
  if (type?.kind === 'union') return type.parts.flatMap((part) => declaredTypes(part, isList));
  if (type?.kind !== 'reference') return [];
  const name = nameOf(type.name);
  if (type.args.length > 0) return declaredTypes(type.args[0], isList || MANY.test(name));
  return [{ type: name, isList }];
}
