import { rowsOfLink } from '../orm/relations';
import type { Clause } from '../summary/steps';
import type { Recipe, Term } from '../summary/terms';
import { escape } from '../walk/flow';
import type { Builder, Held, Source } from '../walk/values';
import type { Walk } from '../walk/walk';
import { argumentOf, isChanged } from './arguments';

/** Find options are no larger, and a literal may hold itself. */
const MAX_PARTS = 150;
const MAX_DEPTH = 7;

/** A value as it stands now, as plain data. With `isLeaving`, what cannot be described counts as out of sight. */
export function termOf(
  whole: Held,
  walk: Walk,
  { depth: maxDepth = MAX_DEPTH, isLeaving = false } = {},
): Term {
  let parts = 0;
  const describe = (held: Held, depth: number): Term => {
    if (!held) return undefined;
    const term =
      ++parts > MAX_PARTS || depth > maxDepth
        ? undefined
        : termFrom(held, (part) => describe(part, depth + 1), isLeaving, walk);
    if (isLeaving && (!term || term.kind === 'function')) escape(held, walk);
    return term;
  };
  return describe(whole, 0);
}

function termFrom(
  held: NonNullable<Held>,
  inner: (part: Held) => Term,
  isLeaving: boolean,
  walk: Walk,
): Term {
  const argument = argumentOf(held);
  if (argument) {
    const term: Term = {
      kind: 'argument',
      position: argument.position,
      path: argument.path,
      defaults: argument.defaults,
    };
    // What a returned argument has been through, the contract's uses tell.
    return !isLeaving && isChanged(argument, walk) ? { kind: 'either', options: [term, undefined] } : term;
  }
  switch (held.kind) {
    case 'unresolved': {
      const { root, steps } = held;
      return root.kind === 'name' || root.kind === 'class' ? { kind: 'declared', root, steps } : undefined;
    }
    case 'self':
      return inner(held.declared);
    case 'constant':
      return { kind: 'constant', value: held.value };
    case 'array': {
      const spreads = held.spreads?.map(({ value }) => inner(value)) ?? [];
      return {
        kind: 'array',
        items: held.items.map(inner),
        spreads,
        complete: held.complete || held.isWhole === true,
      };
    }
    case 'object':
      return {
        kind: 'object',
        entries: [...held.entries].map(([name, { value }]) => [name, inner(value)]),
        spreads: held.spreads?.map((spread) => ({ ...spread, value: inner(spread.value) })) ?? [],
        complete: held.complete || held.isWhole === true,
      };
    case 'either': {
      const options = held.options.filter((each) => !isLeaving || !isNull(each));
      return options.length > 0 ? { kind: 'either', options: options.map(inner) } : inner(held.options[0]);
    }
    case 'manager':
      return { kind: 'manager', orm: held.orm, isTransaction: held.isTransaction };
    case 'repository': {
      const { kind, orm, entity, isClass, overrides, scopes, isTransaction, of = [] } = held;
      return { kind, orm, entity, isClass, overrides, scopes, isTransaction, of: of.map(inner) };
    }
    case 'builder':
      return held.source && { kind: 'builder', recipe: recipeOf(held, walk) };
    case 'row': {
      const { entity, origin, isFirst } = held;
      const query = origin?.read.run?.id;
      return {
        kind: 'row',
        entity,
        isFirst,
        origin: origin && query !== undefined ? { query, path: origin.path } : undefined,
      };
    }
    case 'list':
      return {
        kind: 'list',
        item: inner(held.item),
        wholeOf: held.whole?.kind === 'read' ? held.whole.run?.id : undefined,
      };
    case 'link':
      return inner(rowsOfLink(held));
    case 'check': {
      const [only, another] = held.emptyIfFalse;
      return only?.run && !another ? { kind: 'tally', query: only.run.id } : { kind: 'other' };
    }
    case 'operator':
      return held;
    case 'function':
      return { kind: 'function' };
    default:
      return { kind: 'other' };
  }
}

export function recipeOf(
  { source, clauses, openedAt }: { source?: Source; clauses: Clause[] } & Pick<Builder, 'openedAt'>,
  walk: Walk,
): Recipe {
  return { source: termOf(source, walk), calls: clauses.map(({ name, args }) => ({ name, args })), openedAt };
}

/** That a returned value may be null is not held against it, as it would not be with a declared type. */
function isNull(held: Held): boolean {
  return held?.kind === 'constant' && held.value === null;
}
