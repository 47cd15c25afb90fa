import ts from 'typescript';
import { hasModifier } from '../../facts/extract/extraction';
import { INSTANCE } from '../outside/shape';
import { fixedList, isFew } from './batches';
import { evaluate } from './expressions';
import { closureOf } from './functions';
import { detached } from './outer';
import { annotated, step } from './resolve';
import { roleOf } from './roles';
import { Scope } from './scope';
import { unresolved, type Held, type Self } from './values';
import { bind } from './variables';
import type { Walk } from './walk';

/** Queues a class's methods, with what `this` is in them. */
export function readClass(node: ts.ClassLikeDeclaration, walk: Walk): Held {
  const facts = walk.outside.facts.classes.find(({ declaration }) => declaration.end === node.end);
  const declared: Held = facts && unresolved({ kind: 'class', id: facts.id }, []);
  const heritage = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]
    ?.expression;
  const written = heritage && ts.isIdentifier(heritage) ? walk.variable(heritage.text)?.value : undefined;
  const base = written?.kind === 'self' ? written : undefined;
  const [statics, instance] = [selfOf(declared, base), selfOf(step(declared, INSTANCE), base?.instance)];
  statics.self.instance = instance.self;
  const { frame: outer, scope } = walk;
  walk.scope = new Scope(scope, node);
  for (const member of node.members) {
    const { self, own } = hasModifier(member, ts.SyntaxKind.StaticKeyword) ? statics : instance;
    const name = member.name && 'text' in member.name ? member.name.text : 'constructor';
    walk.frame = {
      closure: outer.closure,
      self,
      name: `${node.name?.text ?? ''}.${name}`,
      returns: [],
      loopDepth: outer.loopDepth,
    };
    if (ts.isPropertyDeclaration(member)) {
      const value = member.initializer && evaluate(member.initializer, walk);
      // Facts know the type of a field from its annotation or its `new`, but know no private names.
      const isInferred = !member.type && member.initializer && !ts.isNewExpression(member.initializer);
      if (value?.kind === 'array' && isFew(value) && isNeverChanged(member, name, walk))
        own.set(name, fixedList());
      else if (value?.kind === 'function' || isInferred) keep(own, name, value);
      else if (ts.isPrivateIdentifier(member.name)) keep(own, name, annotated(member.type, walk) ?? value);
    } else if (ts.isFunctionLike(member) && 'body' in member && member.body) {
      const closure = closureOf(member, walk, self);
      if (facts) Object.assign(closure, roleOf(member, facts, walk));
      if (ts.isMethodDeclaration(member)) own.set(name, closure);
      else if (ts.isConstructorDeclaration(member)) readConstructor(member, node, own, walk);
      else if (ts.isGetAccessor(member)) keep(own, name, returnedBy(member, walk));
    }
  }
  walk.frame = outer;
  walk.scope = scope;
  return statics.self;
}

function isNeverChanged(field: ts.PropertyDeclaration, name: string, { tree }: Walk): boolean {
  return (
    hasModifier(field, ts.SyntaxKind.ReadonlyKeyword) &&
    !['.push(', '.add(', '.set(', ' = '].some((change) => tree.text.includes(`.${name}${change}`))
  );
}

/** `base` is a base class in the same file, whose methods can be followed too. */
function selfOf(declared: Held, base: Self | undefined): { self: Self; own: Map<string, Held> } {
  const own = new Map<string, Held>();
  const members = (name: string, self: Self): Held => {
    const inherited = base?.members(name, self);
    return (
      detached(own.get(name)) ??
      (inherited?.kind === 'unresolved' ? undefined : inherited) ??
      step(self, name)
    );
  };
  return { own, self: { kind: 'self', declared, members, instance: undefined } };
}

/** A property may be assigned at any time, so only what is fixed by its kind is kept. */
function keep(own: Map<string, Held>, name: string, value: Held): void {
  if (/^(?:function|manager|repository|unresolved|self)$/.test(value?.kind ?? '')) own.set(name, value);
}

/** Finds `this.users = dataSource.getRepository(User)`, and `this.users = users` for a field without a type. */
function readConstructor(
  { parameters, body }: ts.ConstructorDeclaration,
  { members }: ts.ClassLikeDeclaration,
  own: Map<string, Held>,
  walk: Walk,
): void {
  const outer = walk.scope;
  walk.scope = new Scope(outer);
  for (const { name, type } of parameters)
    bind(name, undefined, annotated(type, walk), { causes: [], isConstant: true }, walk);
  for (const statement of body?.statements ?? []) {
    const code = ts.isExpressionStatement(statement) ? statement.expression : undefined;
    if (!code || !ts.isBinaryExpression(code) || !ts.isPropertyAccessExpression(code.left)) continue;
    if (code.left.expression.kind !== ts.SyntaxKind.ThisKeyword) continue;
    const name = code.left.name.text;
    if (walk.matters(code.right)) {
      const value = evaluate(code.right, walk);
      if (value?.kind === 'manager' || value?.kind === 'repository') own.set(name, value);
    } else if (
      (ts.isIdentifier(code.right) || ts.isNewExpression(code.right)) &&
      members.some((member) => isUntyped(member, name))
    ) {
      keep(own, name, evaluate(code.right, walk));
    }
  }
  walk.scope = outer;
}

function isUntyped(member: ts.ClassElement, name: string): boolean {
  return (
    ts.isPropertyDeclaration(member) && !member.type && 'text' in member.name && member.name.text === name
  );
}

/** A getter's declared type outranks what it returns, unless that is a class, as in `get entityName()`. */
function returnedBy({ body, type }: ts.GetAccessorDeclaration, walk: Walk): Held {
  const [only] = body?.statements ?? [];
  const result = only && ts.isReturnStatement(only) ? only.expression : undefined;
  const isClass = result && ts.isIdentifier(result) && /^\p{Lu}/u.test(result.text);
  return result && (!type || isClass) ? evaluate(result, walk) : undefined;
}
