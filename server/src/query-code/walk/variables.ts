import ts from 'typescript';
import { termOf } from '../calls/term-of';
import { accessLazily } from '../orm/loads';
import { argumentCause, type Cause } from '../summary/control';
import { withDefault } from '../summary/terms';
import { checkOf } from './conditions';
import { evaluate } from './expressions';
import { escape, join } from './flow';
import { lookUpOf } from './guards';
import { itemOf } from './lists';
import { restOf } from './literals';
import { memberOf, nameOf } from './members';
import { annotated, asDeclared, resolveOwner } from './resolve';
import type { Variable } from './scope';
import { isNothing, unresolved, type Held } from './values';
import type { Walk } from './walk';

/** What every name of one declaration shares. */
export type Binding = Pick<Variable, 'causes' | 'isConstant' | 'itemOf' | 'isGroup' | 'lookedUpIn'>;

export function readVariable(node: ts.Identifier, walk: Walk): Held {
  const variable = walk.variable(node.text);
  if (variable) walk.restOn(variable.causes);
  const value = valueOf(node.text, variable, walk);
  if (walk.isInQuery && value?.kind === 'unresolved' && !variable) value.node = node;
  return walk.isInQuery && value?.kind === 'self' ? { ...value, node } : value;
}

export function valueOf(name: string, variable: Variable | undefined, walk: Walk): Held {
  if (variable) {
    const { value, declared } = variable;
    return !value || isNothing(value) ? (declared ?? value) : value;
  }
  if (name === 'undefined') return { kind: 'constant', value: undefined };
  return unresolved({ kind: 'name', name, file: walk.outside.facts.file }, []);
}

export function declareVariables(list: ts.VariableDeclarationList, walk: Walk): void {
  for (const { name, type, initializer } of list.declarations) {
    const mark = walk.mark();
    const value = initializer
      ? evaluate(initializer, walk)
      : ({ kind: 'constant', value: undefined } as const);
    const isOwnFunction = value?.kind === 'function' && value.owner === walk;
    if (isOwnFunction && ts.isIdentifier(name) && walk.frame.name === '') value.name = name.text;
    const lookedUpIn = initializer && lookUpOf(initializer, walk);
    const isConstant = (list.flags & ts.NodeFlags.Const) !== 0;
    bind(
      name,
      value,
      annotated(type, walk),
      { causes: walk.causesSince(mark), isConstant, lookedUpIn },
      walk,
    );
  }
}

/** Declares a name, or those of a pattern. */
export function bind(name: ts.BindingName, given: Held, declared: Held, binding: Binding, walk: Walk): void {
  const value = asDeclared(given, declared);
  if (ts.isIdentifier(name)) {
    // A spread of bindings, which come in many shapes, is slow.
    const { causes, isConstant, itemOf, isGroup, lookedUpIn } = binding;
    const loopDepth = walk.loops.length;
    walk.scope.variables.set(name.text, {
      causes,
      isConstant,
      itemOf,
      isGroup,
      lookedUpIn,
      value,
      declared,
      owner: walk,
      loopDepth,
    });
    return;
  }
  const taken: string[] = [];
  name.elements.forEach((element, position) => {
    if (ts.isOmittedExpression(element)) return;
    let part: Held;
    // A list in a property belongs to the item, where one in a pair is the item's group.
    const own = ts.isArrayBindingPattern(name)
      ? { ...binding, isGroup: true }
      : { ...binding, itemOf: undefined };
    const key = element.propertyName ?? element.name;
    if (element.dotDotDotToken)
      part = ts.isArrayBindingPattern(name) ? void escape(value, walk) : restOf(value, taken, walk);
    else if (ts.isArrayBindingPattern(name)) part = elementAt(value, position, walk);
    else if (ts.isIdentifier(key) || ts.isStringLiteral(key)) {
      taken.push(key.text);
      part = memberOf(resolveOwner(value, key.text, 'lazy', walk), nameOf(key, walk), false, walk);
      if (!binding.itemOf) own.causes = causesOfPart(value, key.text) ?? own.causes;
      if (part?.kind === 'link' && part.member.lazy) part = accessLazily(part, own.causes, walk);
    } else escape(value, walk);
    if (element.initializer) {
      checkOf(part, walk);
      part = withFallback(part, evaluate(element.initializer, walk), walk);
    }
    bind(element.name, part, undefined, own, walk);
  });
}

/** Named arguments do not depend on each other. */
export function causesOfPart(whole: Held, name: string): Cause[] | undefined {
  if (whole?.kind === 'object') return whole.entries.get(name)?.causes;
  const argument = whole?.kind === 'unresolved' ? whole.argument : undefined;
  return argument && argument.position >= 0 && argument.path.length === 0
    ? [argumentCause(argument.position, name)]
    : undefined;
}

function withFallback(part: Held, fallback: Held, walk: Walk): Held {
  if (part?.kind === 'constant') return part.value === undefined ? fallback : part;
  if (part?.kind !== 'unresolved') return join(part, fallback, walk);
  return part.argument ? { ...part, argument: withDefault(part.argument, termOf(fallback, walk)) } : part;
}

export function elementAt(held: Held, position: number, walk: Walk): Held {
  if (held?.kind === 'array' && held.complete) return held.items[position];
  const item = itemOf(held, walk);
  const isFirst = position === 0 && held?.kind === 'list' && held.whole?.kind === 'read';
  return isFirst && item?.kind === 'row' ? { ...item, isFirst } : item;
}
