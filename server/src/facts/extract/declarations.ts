import ts from 'typescript';
import type { Declaration, Expression, ObjectEntry, Scope, Step } from '../facts';
import { readClass } from './classes';
import { readExpression } from './expressions';
import type { Extraction } from './extraction';
import { readFunction, readStatements } from './statements';
import { declareType, declareTypeParameters, readInterface, readType } from './types';

export function innerScope(parent: Scope): Scope {
  return { parent, values: new Map() };
}

/** Enters a declaration in its scope. Gives undefined for a statement that is none. */
export function declare(node: ts.Statement, scope: Scope, file: Extraction): Step[] | undefined {
  const constant = (name: ts.Identifier | undefined, value: Expression, isEnum = false): Step[] => {
    scope.values.set(name?.text ?? 'default', { kind: 'variable', value, mutable: false, isEnum });
    return [];
  };
  if (ts.isVariableStatement(node)) {
    const mutable = !(node.declarationList.flags & ts.NodeFlags.Const);
    return node.declarationList.declarations.flatMap((each) =>
      declarePattern(each, undefined, mutable, scope, file),
    );
  }
  if (ts.isClassDeclaration(node)) return constant(node.name, readClass(node, scope, file));
  if (ts.isFunctionDeclaration(node)) return constant(node.name, readFunction(node, scope, file));
  if (ts.isEnumDeclaration(node)) return constant(node.name, readEnum(node, scope, file), true);
  if (ts.isModuleDeclaration(node)) {
    const isNamespace = ts.isIdentifier(node.name) && node.body && ts.isModuleBlock(node.body);
    const members = isNamespace && readNamespace(node.body, scope, file);
    // A namespace may add to a class or an enum, which then keeps the name.
    return members && !scope.values.has(node.name.text) ? constant(node.name, members) : [];
  }
  if (ts.isInterfaceDeclaration(node)) {
    declareType(scope, node.name.text, readInterface(node, scope, file));
    return [];
  }
  if (ts.isTypeAliasDeclaration(node)) {
    const inner = innerScope(scope);
    const parameters = declareTypeParameters(node, inner);
    declareType(scope, node.name.text, { kind: 'alias', type: readType(node.type, inner, file), parameters });
    return [];
  }
  return undefined;
}

/** Declares the names of a variable or pattern. Its initialiser is a default where `source` is given. */
export function declarePattern(
  node: ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement,
  source: Expression | undefined,
  mutable: boolean,
  scope: Scope,
  file: Extraction,
): Step[] {
  const span = file.span(node.name);
  const initializer = node.initializer && readExpression(node.initializer, scope, file);
  const value: Expression | undefined =
    source && initializer
      ? { kind: 'operation', span, operator: 'default', operands: [source, initializer] }
      : (source ?? initializer);
  if (ts.isIdentifier(node.name)) {
    if (value?.kind === 'class' && value.facts.name === '')
      Object.assign(value.facts, { name: node.name.text, span });
    const type = ts.isVariableDeclaration(node) && node.type ? readType(node.type, scope, file) : undefined;
    const declaration: Declaration = { kind: 'variable', value, type, mutable };
    scope.values.set(node.name.text, declaration);
    return [{ kind: 'declare', declaration }];
  }
  const object = value ?? { kind: 'unknown', span };
  const isObject = ts.isObjectBindingPattern(node.name);
  const taken: string[] = [];
  return [...node.name.elements].flatMap((element, position) => {
    if (ts.isOmittedExpression(element)) return [];
    const name = isObject ? file.name(element.propertyName ?? element.name)?.value : String(position);
    let part: Expression = { kind: 'unknown', span };
    if (element.dotDotDotToken) {
      if (isObject) part = { kind: 'rest', span, object, taken };
    } else if (name !== undefined) {
      taken.push(name);
      part = { kind: 'member', span: file.span(element.name), object, name };
    }
    return declarePattern(element, part, mutable, scope, file);
  });
}

function readEnum(node: ts.EnumDeclaration, scope: Scope, file: Extraction): Expression {
  const entries = node.members.map((member): ObjectEntry => {
    // Only whether a member is a number matters to a mapping, not which.
    const counted: Expression = { kind: 'constant', span: file.span(member), value: 0 };
    const value = member.initializer ? readExpression(member.initializer, scope, file) : counted;
    return { key: file.name(member.name), value };
  });
  return { kind: 'object', span: file.span(node.name), entries };
}

function readNamespace(body: ts.ModuleBlock, outer: Scope, file: Extraction): Expression {
  const scope = innerScope(outer);
  const span = file.span(body);
  readStatements(body.statements, scope, file);
  const entries = [...scope.values.keys()].map((name): ObjectEntry => {
    return { key: { value: name, span }, value: { kind: 'name', span, name, scope } };
  });
  return { kind: 'object', span, entries };
}
