import type { Guard } from './events';
import type { Scope, Variable } from './scope';
import { childrenOf, isNothing, optionsOf, type Closure, type Held } from './values';
import type { Walk } from './walk';

const MAX_OPTIONS = 8;
const LITERAL = /^(?:constant|template|array|object|either)$/;
const CHANGEABLE = /^(?:row|list|link|builder|object|array|either)$/;

/** The value goes where it cannot be followed: its relations may be loaded, and a literal may be changed. */
export function escape(held: Held, walk: Walk, seen?: Set<Held>): void {
  if (!held || seen?.has(held)) return;
  const parts = release(held, walk);
  if (parts) for (const part of parts) escape(part, walk, (seen ??= new Set()).add(held));
}

/** Gives up what is known of one value, and gives the values within it. */
function release(held: NonNullable<Held>, walk: Walk): Held[] | undefined {
  switch (held.kind) {
    case 'row':
      held.stored = held.escaped = true;
      if (held.origin) held.origin.read.escapedAt ??= walk.now();
      return held.children && [...held.children.values()].flat();
    case 'unresolved':
      return held.row && [held.row];
    case 'link':
      if (held.row.origin) held.row.origin.read.escapedAt ??= walk.now();
      return childrenOf(held);
    case 'function':
      return capturedBy(held, walk);
    case 'list':
      return [held.item];
    case 'either':
      return held.options;
    case 'array':
      held.complete = false;
      return held.items;
    case 'object':
      held.complete = false;
      return Array.from(held.entries.values(), ({ value }) => value);
    case 'builder':
      held.loads = undefined;
      held.filters = true;
      return undefined;
    default:
      return undefined;
  }
}

/** The entities, options and builders of the running function that a closure names. */
function capturedBy({ node, scope: innermost }: Closure, walk: Walk): Held[] {
  const { run } = walk.frame;
  const text = walk.tree.text.slice(node.pos, node.end);
  const isNamed = (name: string): boolean =>
    text.includes(name) &&
    new RegExp(`(?<![\\w$]|[^.]\\.)${name.replaceAll('$', '\\$')}(?![\\w$])`).test(text);
  const captured: Held[] = [];
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
    if (!scope.parent && run.reads.length === 0) break;
    for (const [name, variable] of scope.variables)
      if (variable.run === run && CHANGEABLE.test(variable.value?.kind ?? '') && isNamed(name))
        captured.push(variable.value);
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
  if (a?.kind === 'unresolved' && b?.kind === 'unresolved') return undefined;
  const options = [...new Set([...optionsOf(a), ...optionsOf(b)])];
  const isPlain = (held: Held): boolean =>
    !held || isLiteral(held) || /^(?:unresolved|other|operator|field)$/.test(held.kind);
  if (options.some(isLiteral) && options.every(isPlain) && options.length <= MAX_OPTIONS)
    return { kind: 'either', options };
  const rows = a?.kind === 'row' && b?.kind === 'row' && a.entity === b.entity ? [a, b] : [];
  const { entity, made, stored } = rows.find((row) => row.made) ?? rows[0] ?? {};
  escape(a, walk);
  escape(b, walk);
  if (entity !== undefined) return { kind: 'row', entity, made, stored };
  if (a?.kind === 'list' && b?.kind === 'list') return { kind: 'list', item: join(a.item, b.item, walk) };
  return undefined;
}

function isSameSource(a: Held, b: Held): boolean {
  return a?.kind === 'repository' ? b?.kind === 'repository' && a.entity === b.entity : a?.kind === b?.kind;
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
  variable.argument = undefined;
}

export function anyGuard(nature?: Guard['nature']): Guard {
  return { causes: [], empty: [], nature };
}
