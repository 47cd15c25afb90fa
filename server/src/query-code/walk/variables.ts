import ts from 'typescript';
import { accessLazily } from '../orm/loads';
import { checkOf } from './conditions';
import { evaluate } from './expressions';
import { escape, join } from './flow';
import { itemOf } from './lists';
import { memberOf, nameOf } from './members';
import { annotated } from './resolve';
import type { Variable } from './scope';
import type { Held } from './values';
import type { Walk } from './walk';

/** What every name of one declaration shares. */
export type Binding = Pick<Variable, 'causes' | 'isConstant' | 'itemOf' | 'isLookedUp' | 'argument'>;

export function readVariable(node: ts.Identifier, walk: Walk): Held {
  const name = node.text;
  const variable = walk.scope.find(name);
  if (!variable)
    return name === 'undefined'
      ? { kind: 'constant', value: undefined }
      : {
          kind: 'unresolved',
          root: { kind: 'name', name },
          steps: [],
          node: walk.isInQuery ? node : undefined,
        };
  walk.restOn(variable.causes);
  const { value, declared, isConstant, run } = variable;
  if (walk.isInQuery && value?.kind === 'self') return { ...value, node };
  const isUnset = !value || (value.kind === 'constant' && !value.value);
  if (run === walk.frame.run) return isUnset ? (declared ?? value) : value;
  // Another function's variable is seen at an unknown time.
  if (/^(?:manager|repository|unresolved|function|self)$/.test(value?.kind ?? '')) return value;
  if (isConstant && !/^(?:row|list|link|check)$/.test(value?.kind ?? ''))
    return isUnset ? (declared ?? value) : value;
  escape(value, walk);
  return isConstant && value?.kind === 'row' ? { kind: 'row', entity: value.entity } : declared;
}

export function declareVariables(list: ts.VariableDeclarationList, walk: Walk): void {
  for (const { name, type, initializer } of list.declarations) {
    const mark = walk.mark();
    const value = initializer
      ? evaluate(initializer, walk)
      : ({ kind: 'constant', value: undefined } as const);
    if (value?.kind === 'function' && ts.isIdentifier(name) && walk.frame.name === '') value.name = name.text;
    const isLookedUp =
      walk.loops.length > 0 &&
      initializer &&
      /^[^(]*(?:\.get\(|\.find\(|\[)/.test(initializer.getText(walk.tree)) &&
      !ts.isAwaitExpression(initializer);
    const isConstant = (list.flags & ts.NodeFlags.Const) !== 0;
    bind(
      name,
      value,
      annotated(type, walk),
      { causes: walk.causesSince(mark), isConstant, isLookedUp },
      walk,
    );
  }
}

/** Declares a name, or those of a pattern. An annotation outranks a value that is itself only declared. */
export function bind(name: ts.BindingName, given: Held, declared: Held, binding: Binding, walk: Walk): void {
  const value = !given || given.kind === 'unresolved' ? (declared ?? given) : given;
  if (ts.isIdentifier(name)) {
    // A spread of bindings, which come in many shapes, is slow.
    const { causes, isConstant, itemOf, isLookedUp, argument } = binding;
    walk.scope.variables.set(name.text, {
      causes,
      isConstant,
      itemOf,
      isLookedUp,
      argument,
      value,
      given,
      declared,
      run: walk.frame.run,
      loopDepth: walk.loops.length,
    });
    return;
  }
  name.elements.forEach((element, position) => {
    if (ts.isOmittedExpression(element)) return;
    let part: Held;
    // A list in a property belongs to the item, where one in a pair is the item's group.
    let own = ts.isArrayBindingPattern(name) ? binding : { ...binding, itemOf: undefined };
    if (element.dotDotDotToken) escape(value, walk);
    else if (ts.isArrayBindingPattern(name)) part = elementAt(value, position, walk);
    else {
      const key = element.propertyName ?? element.name;
      if (ts.isIdentifier(key) || ts.isStringLiteral(key)) {
        part = memberOf(value, nameOf(key, walk), false, walk);
        // Named arguments do not depend on each other.
        if (value?.kind === 'object' && !binding.itemOf)
          own.causes = value.entries.get(key.text)?.causes ?? own.causes;
        if (part?.kind === 'link' && part.member.lazy) part = accessLazily(part, own.causes, walk);
      }
    }
    if (element.initializer) {
      checkOf(part);
      const fallback = evaluate(element.initializer, walk);
      if (part?.kind === 'constant') part = part.value === undefined ? fallback : part;
      else if (part?.kind !== 'unresolved') part = join(part, fallback, walk);
      own = { ...own, argument: own.argument && 'given' };
    }
    bind(element.name, part, undefined, own, walk);
  });
}

export function elementAt(held: Held, position: number, walk: Walk): Held {
  if (held?.kind === 'array' && held.complete) return held.items[position];
  const item = itemOf(held, walk);
  const isFirst = position === 0 && held?.kind === 'list' && held.whole?.kind === 'read';
  return isFirst && item?.kind === 'row' ? { ...item, isFirst } : item;
}
