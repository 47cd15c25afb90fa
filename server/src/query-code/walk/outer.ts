import { argumentCause, CAPTURED } from '../summary/control';
import type { Variable } from './scope';
import { unresolved, type Held } from './values';
import type { Walk } from './walk';

// What a function can know of the variables around it, which it sees at an unknown time.

const MAX_DEPTH = 8;
const STEADY = /^(?:manager|repository|unresolved|function|self)$/;

export function seenFromWithin(name: string, variable: Variable, walk: Walk): Variable {
  const { value, declared, causes, isConstant, lookedUpIn } = variable;
  const isKnown = isConstant || STEADY.test(value?.kind ?? '');
  const isLiteral = value?.kind === 'array' || value?.kind === 'object';
  return {
    value: isKnown ? detached(value, isLiteral && isChangedInPlace(name, walk.tree.text)) : undefined,
    declared: detached(declared),
    causes: causes.length > 0 ? [argumentCause(CAPTURED, name)] : [],
    isConstant,
    lookedUpIn,
    owner: walk,
    isOuter: true,
    loopDepth: 0,
  };
}

const CHANGE =
  /(?<![\w$.])([\w$]+)(?:\??\.[\w$]+|\[[^\]\n]*\]){0,6}(?:(?<=\.(?:push|unshift|splice|add|set))\(|(?<=[.\]][\w$]*)\s*(?:\?\?|\|\|)?=(?![=>]))|\bassign\(\s*([\w$]+)/g;
let latest: { text: string; names: Set<string> } | undefined;

/** Whether any code in the file adds to what a name holds, or assigns a part of it. */
function isChangedInPlace(name: string, text: string): boolean {
  if (latest?.text !== text)
    latest = { text, names: new Set(Array.from(text.matchAll(CHANGE), ([, a, b]) => a ?? b ?? '')) };
  return latest.names.has(name);
}

/** A copy that is tied to no other function's arguments, steps or rows. */
export function detached(held: Held, isOpen = false, known?: Map<Held, Held>, depth = 0): Held {
  if (!held || depth > MAX_DEPTH) return undefined;
  if (held.kind !== 'array' && held.kind !== 'object' && held.kind !== 'either')
    return copyOf(held, isOpen, detached);
  const copies = known ?? new Map<Held, Held>();
  if (!copies.has(held)) {
    // A literal may hold itself.
    copies.set(held, undefined);
    copies.set(
      held,
      copyOf(held, isOpen, (part) => detached(part, isOpen, copies, depth + 1)),
    );
  }
  return copies.get(held);
}

function copyOf(held: NonNullable<Held>, isOpen: boolean, copy: (part: Held) => Held): Held {
  switch (held.kind) {
    case 'unresolved':
      return unresolved(held.root, held.steps);
    case 'self':
      return { kind: 'self', declared: copy(held.declared), members: held.members, instance: held.instance };
    case 'manager':
    case 'repository':
      return { ...held, madeIn: undefined, of: undefined, entityCauses: undefined };
    case 'array':
      return { kind: 'array', items: held.items.map(copy), complete: held.complete && !isOpen };
    case 'object': {
      const entries = [...held.entries].map(
        ([name, { key, value }]) => [name, { key, value: copy(value) }] as const,
      );
      return {
        kind: 'object',
        entries: new Map(entries),
        complete: held.complete && !isOpen,
        node: held.node,
      };
    }
    case 'either':
      return { kind: 'either', options: held.options.map(copy) };
    case 'row':
      return { kind: 'row', entity: held.entity };
    case 'builder':
      return {
        ...held,
        joined: [],
        loads: undefined,
        filters: true,
        clauses: [],
        source: undefined,
        aliases: new Map(held.aliases),
      };
    case 'list':
    case 'link':
    case 'check':
    case 'field':
    case 'embed':
    case 'counter':
      return undefined;
    default:
      return held;
  }
}
