import ts from 'typescript';
import type { Span } from '../../findings/finding';
import { LOAD_OPTIONS } from '../orm/api';
import { ITEM } from '../outside/shape';
import type { ArgumentUse } from '../summary/contract';
import { THIS, type Guard } from '../summary/control';
import type { ArgumentRead } from '../summary/steps';
import type { Argument } from '../summary/terms';
import type { Test } from '../summary/tests';
import { below } from '../walk/resolve';
import { unresolved, type Held } from '../walk/values';
import type { Walk } from '../walk/walk';

// Keeps track of what a function does with its arguments, for its contract.

/** Past these, an argument counts as given to code that is out of sight. */
const MAX_USES = 120;
const MAX_PATH = 6;
/** These uses leave a value as it is. */
export const LOOKS: ReadonlySet<ArgumentUse['how']> = new Set(['read', 'optional', 'tested', 'demanded']);
/** Methods that change neither a list nor its items. */
export const READING_METHODS = /^(?:includes|indexOf|join|toString|hasOwnProperty|has)$/;

/** Declares a parameter, and gives what it holds. */
export function parameterValue(
  node: ts.ParameterDeclaration,
  position: number,
  declared: Held,
  walk: Walk,
): Held {
  const { name, type, questionToken, initializer, dotDotDotToken } = node;
  walk.parameters[position] = {
    name: ts.isIdentifier(name) ? name.text : '',
    isRest: dotDotDotToken !== undefined,
    isRequired:
      !questionToken &&
      !initializer &&
      type !== undefined &&
      ts.isTypeReferenceNode(type) &&
      !type.typeArguments,
    isChanged: false,
    lists: type && isListType(type) ? [''] : [],
  };
  const [argument, span] = [{ position, path: [], defaults: undefined }, walk.token(name)];
  if (declared?.kind === 'unresolved') return unresolved(declared.root, declared.steps, argument, span);
  if (declared && declared.kind !== 'other') return declared;
  return unresolved({ kind: declared ? 'plain' : 'unknown' }, [], argument, span);
}

function isListType(type: ts.TypeNode): boolean {
  if (ts.isTypeOperatorNode(type)) return isListType(type.type);
  const name = ts.isTypeReferenceNode(type) && ts.isIdentifier(type.typeName) ? type.typeName.text : '';
  return ts.isArrayTypeNode(type) || /^(?:Readonly)?(?:Array|Set)$/.test(name);
}

export function argumentOf(held: Held): Argument | undefined {
  switch (held?.kind) {
    case 'unresolved':
    case 'row':
    case 'list':
      return held.argument;
    case 'link':
      return below(held.row.argument, held.member.path);
    case 'self':
      return argumentOf(held.declared);
    default:
      return undefined;
  }
}

export function noteListArgument(held: Held, walk: Walk): void {
  const { position = THIS, path = [] } = argumentOf(held) ?? {};
  const lists = path.length <= 1 ? walk.parameters[position]?.lists : undefined;
  if (lists && !lists.includes(path[0] ?? '')) lists.push(path[0] ?? '');
}

interface Detail extends Pick<ArgumentUse, 'to' | 'at'> {
  /** The property or method. */
  value?: string;
  span?: Span;
}

export function noteUse(held: Held, how: ArgumentUse['how'], walk: Walk, detail: Detail = {}): void {
  const argument = argumentOf(held);
  if (!argument || (held?.kind === 'unresolved' && held.root.kind === 'plain')) return;
  const { position, path } = argument;
  const { uses } = walk;
  if ((position === THIS && !walk.tracksThis) || walk.lostArguments.has(position)) return;
  const last = path.at(-1);
  const isLook = LOOKS.has(how);
  if (isLook && last !== undefined && (last === ITEM || !walk.outside.isRelationName(last, 'any'))) return;
  if (uses.size > MAX_USES || path.length > MAX_PATH) {
    if (!isLook) lose(position, walk);
    return;
  }
  if (how === 'escaped' && path.length === 0) return lose(position, walk);
  const { value: name, to } = detail;
  const named = held?.kind === 'link' || held?.kind === 'unresolved' ? held.span : undefined;
  const span = path.length > 0 ? (named ?? detail.span) : (detail.span ?? named);
  const conditions = /^(?:tested|assigned|spread|escaped)$/.test(how) ? ALWAYS : conditionsOf(walk.guards);
  let key = `${how} ${position} ${path.join('.')}`;
  if (conditions !== ALWAYS) key += ` ${conditions.isConditional} ${conditions.when.length}`;
  if (to) key += ` ${detail.at} ${to.position}`;
  else if (!isLook && name !== undefined) key += ` ${name}`;
  // Of a reference that is not loaded the key can be read, so a second name counts too.
  else if (how === 'read' && uses.has(key) && uses.get(key)?.name !== name) key += ' again';
  if (uses.has(key)) return;
  const isShown = span && /^(?:read|optional|demanded|called)$/.test(how) && !conditions.isConditional;
  const at = detail.at ?? (isShown ? walk.add<ArgumentRead>(span, [], { kind: 'argument' }).at : undefined);
  uses.set(key, {
    position,
    path,
    how,
    name,
    to,
    at,
    when: conditions.when,
    isConditional: conditions.isConditional,
  });
}

function lose(position: number, { uses, lostArguments }: Walk): void {
  lostArguments.add(position);
  uses.set(`escaped ${position}`, { position, path: [], how: 'escaped', ...ALWAYS });
}

type Conditions = Pick<ArgumentUse, 'when' | 'isConditional'>;

const ALWAYS: Conditions = { when: [], isConditional: false };

/** What must hold for code under these guards to run. To get past a check that throws is taken for granted. */
export function conditionsOf(guards: readonly Guard[]): Conditions {
  const when: Test[] = [];
  let isConditional = false;
  for (const { kind, test, otherwise } of guards) {
    if (otherwise === 'throws' || kind === 'loop' || kind === 'block' || kind === 'transaction') continue;
    if (test) when.push(test);
    else isConditional = true;
  }
  return when.length > 0 || isConditional ? { when, isConditional } : ALWAYS;
}

/** Whether an argument may no longer be what the caller gave, as far as it matters to a query. */
export function isChanged({ position, path }: Argument, walk: Walk): boolean {
  for (const use of walk.uses.values()) {
    if (use.position !== position || !mayChange(use)) continue;
    const changed = use.how === 'assigned' ? [...use.path, use.name ?? ''] : use.path;
    if (changed.some((name, at) => at < path.length && name !== path[at])) continue;
    const rest = changed.slice(path.length);
    if (rest.length === 0 || rest.some((name) => LOAD_OPTIONS.has(name))) return true;
  }
  return false;
}

function mayChange({ how, name = '', to }: ArgumentUse): boolean {
  if (how === 'called') return !READING_METHODS.test(name);
  return how === 'escaped' || how === 'assigned' || how === 'saved' || to?.mayChange === true;
}
