import { noteUse } from '../calls/arguments';
import { hasIdentityMap } from '../orm/api';
import { useRelation } from '../orm/relation-uses';
import { pathOf } from '../orm/relations';
import type { Guard } from '../summary/control';
import { resolve } from './resolve';
import type { Variable } from './scope';
import {
  childrenOf,
  isNothing,
  isSameSource,
  openUp,
  optionsOf,
  type ArrayLiteral,
  type Closure,
  type Held,
  type ObjectLiteral,
  type Origin,
} from './values';
import type { Walk } from './walk';

const MAX_OPTIONS = 8;
const LITERAL = /^(?:constant|template|array|object|either)$/;

/** The value goes where it cannot be followed: its relations may be loaded, and a literal may be changed. */
export function escape(held: Held, walk: Walk, seen?: Set<Held>): void {
  if (!held || seen?.has(held)) return;
  const parts = release(held, walk);
  if (parts) for (const part of parts) escape(part, walk, (seen ??= new Set()).add(held));
}

/** Gives up what is known of one value, and gives the values within it. */
function release(held: NonNullable<Held>, walk: Walk): Held[] | undefined {
  noteUse(held, 'escaped', walk);
  switch (held.kind) {
    case 'row':
      held.stored = held.escaped = true;
      if (held.origin) share(held.origin, walk);
      return held.children && [...held.children.values()].flat();
    case 'unresolved':
      return held.found && [held.found];
    case 'link':
      useRelation(held, 'shared', walk);
      if (held.row.origin)
        share(
          { read: held.row.origin.read, path: held.member.lazy ? held.row.origin.path : `${pathOf(held)}.` },
          walk,
        );
      return childrenOf(held);
    case 'function':
      return held.isInlined ? undefined : Array.from(capturedBy(held, walk).values(), ({ value }) => value);
    case 'list':
      return [held.item];
    case 'either':
      return held.options;
    case 'array':
      openUp(held);
      return [...held.items, ...spreadIn(held)];
    case 'object':
      openUp(held);
      return [...Array.from(held.entries.values(), ({ value }) => value), ...spreadIn(held)];
    case 'builder':
      held.loads = undefined;
      held.filters = true;
      held.openedAt ??= held.clauses.length;
      return undefined;
    default:
      return undefined;
  }
}

/** Other code may load anything at or below a place in a query's result. With an identity map, the way back leads to all of it. */
function share({ read, path }: Origin, walk: Walk): void {
  if (path === '' || hasIdentityMap(read.orm)) read.escapedAt ??= walk.now();
  else read.filled.add(path);
}

export function spreadIn({ spreads = [] }: ArrayLiteral | ObjectLiteral): Held[] {
  return spreads.map(({ value }) => value);
}

const NAME = /(?<![\w$\u0080-\uffff]|[^.]\.)[\w$\u0080-\uffff]+/g;

/** The variables of the function being walked that a function within it names. */
export function capturedBy({ node, scope, owner }: Closure, walk: Walk): Map<string, Variable> {
  const captured = new Map<string, Variable>();
  if (owner !== walk || (!scope.parent && walk.reads.length === 0)) return captured;
  for (const name of new Set(walk.tree.text.slice(node.pos, node.end).match(NAME))) {
    const variable = scope.find(name);
    if (variable?.owner === walk) captured.set(name, variable);
  }
  return captured;
}

/** A value that is one of two. */
export function join(a: Held, b: Held, walk: Walk): Held {
  if (a === b) return a;
  const isLiteral = (held: Held): boolean => LITERAL.test(held?.kind ?? '');
  const isEmpty = (held: Held): boolean =>
    isNothing(held) || (held?.kind === 'array' && held.complete && held.items.length === 0);
  if (a && b && !isLiteral(a) && isEmpty(b)) return a;
  if (a && b && !isLiteral(b) && isEmpty(a)) return b;
  if (a?.kind === 'manager' || a?.kind === 'repository')
    return !b || b.kind === 'unresolved' || isSameSource(a, b) ? a : undefined;
  if (b?.kind === 'manager' || b?.kind === 'repository') return join(b, a, walk);
  if (a?.kind === 'unresolved' && b?.kind === 'unresolved') return { kind: 'either', options: [a, b] };
  const options = [...new Set([...optionsOf(a), ...optionsOf(b)])];
  const isPlain = (held: Held): boolean =>
    !held || isLiteral(held) || /^(?:unresolved|other|operator|field)$/.test(held.kind);
  if (options.some(isLiteral) && options.every(isPlain) && options.length <= MAX_OPTIONS)
    return { kind: 'either', options };
  const [x, y] = a?.kind === 'row' || b?.kind === 'row' ? [resolve(a, walk), resolve(b, walk)] : [];
  const rows = x?.kind === 'row' && y?.kind === 'row' && x.entity === y.entity ? [x, y] : [];
  const { entity, made, stored } = rows.find((row) => row.made) ?? rows[0] ?? {};
  escape(a, walk);
  escape(b, walk);
  if (entity !== undefined) return { kind: 'row', entity, made, stored };
  if (a?.kind === 'list' && b?.kind === 'list') return { kind: 'list', item: join(a.item, b.item, walk) };
  return undefined;
}

/** Walks code that may or may not run. If it does not `leave`, the variables that it assigns hold either value. */
export function branch<T>(guard: Guard, walk: Walk, body: () => T, leaves?: (result: T) => boolean): T {
  const before = new Map<Variable, Held>();
  const depth = walk.guards.length;
  walk.branches.push(before);
  walk.guards.push(guard);
  const result = body();
  walk.guards.length = depth;
  walk.branches.pop();
  for (const [variable, old] of before) {
    const assigned = variable.value;
    variable.value = old;
    if (!leaves?.(result)) setVariable(variable, join(old, assigned, walk), walk);
  }
  return result;
}

export function setVariable(variable: Variable, value: Held, walk: Walk): void {
  const before = walk.branches.at(-1);
  if (before && !before.has(variable)) before.set(variable, variable.value);
  variable.value = value;
}
