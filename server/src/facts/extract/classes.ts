import ts from 'typescript';
import type { Written } from '../../model/member';
import type { ClassFacts, Expression, PropertyFacts, Scope } from '../facts';
import { innerScope } from './declarations';
import { readExpression } from './expressions';
import { hasModifier, unwrap, type Extraction } from './extraction';
import { fieldInitializer, readConstructor } from './initializers';
import { readNested } from './statements';
import { declareTypeParameters, inferType, readHeritage, readType } from './types';

const { SyntaxKind } = ts;

type PropertyNode =
  ts.PropertyDeclaration | ts.AccessorDeclaration | ts.MethodDeclaration | ts.ParameterDeclaration;

export function readClass(node: ts.ClassLikeDeclaration, outer: Scope, file: Extraction): Expression {
  const scope = node.typeParameters || ts.isClassExpression(node) ? innerScope(outer) : outer;
  const typeParameters = declareTypeParameters(node, scope);
  const base = node.heritageClauses?.find(({ token }) => token === SyntaxKind.ExtendsKeyword)?.types[0];
  const declaration = file.span(node);
  const name = node.name?.text ?? '';
  const facts: ClassFacts = {
    id: file.newId(name),
    name,
    span: node.name ? file.span(node.name) : { ...declaration, end: declaration.start + 1 },
    declaration,
    decorators: readDecorators(node, scope, file),
    base: base && readExpression(base.expression, scope, file),
    baseTypeArgs: base?.typeArguments?.map((argument) => readType(argument, scope, file)) ?? [],
    interfaces: readHeritage(node, SyntaxKind.ImplementsKeyword, scope, file),
    typeParameters,
    staticTexts: new Map(node.members.flatMap((member) => readStaticText(member, file))),
    abstract: hasModifier(node, SyntaxKind.AbstractKeyword),
    ambient: file.tree.isDeclarationFile || hasModifier(node, SyntaxKind.DeclareKeyword),
    nested: file.depth > 0,
    damaged: file.isDamaged(node),
    ...readProperties(node, scope, file),
  };
  file.facts.classes.push(facts);
  const value: Expression = { kind: 'class', span: facts.span, facts };
  if (ts.isClassExpression(node) && name) scope.values.set(name, { kind: 'variable', value, mutable: false });
  return value;
}

function readStaticText(member: ts.ClassElement, file: Extraction): [string, string][] {
  if (!ts.isPropertyDeclaration(member) || !member.initializer) return [];
  const isFixed =
    hasModifier(member, SyntaxKind.StaticKeyword) && hasModifier(member, SyntaxKind.ReadonlyKeyword);
  const [name, value] = [isFixed && file.name(member.name), unwrap(member.initializer)];
  return name && ts.isStringLiteralLike(value) ? [[name.value, value.text]] : [];
}

function readProperties(
  node: ts.ClassLikeDeclaration,
  scope: Scope,
  file: Extraction,
): Pick<ClassFacts, 'properties' | 'statics' | 'assigned' | 'constructorCode'> {
  const constructor = node.members.filter(ts.isConstructorDeclaration).find(({ body }) => body);
  const parameters = constructor?.parameters.filter(({ modifiers }) => modifiers?.some(ts.isModifier)) ?? [];
  const constructorCode = constructor && file.functionId(constructor, `${node.name?.text ?? ''}.constructor`);
  const properties = new Map<string, PropertyFacts>();
  const statics = new Map<string, PropertyFacts>();
  for (const member of [...node.members, ...parameters]) {
    const code = codeOf(member, node, file);
    if (!ts.isParameter(member))
      readNested(
        ts.isPropertyDeclaration(member) ? (member.initializer ?? member.name) : member,
        scope,
        file,
      );
    const isProperty =
      ts.isPropertyDeclaration(member) ||
      ts.isAccessor(member) ||
      ts.isMethodDeclaration(member) ||
      ts.isParameter(member);
    const property = isProperty && readProperty(member, scope, file);
    if (!property) continue;
    const known = hasModifier(member, SyntaxKind.StaticKeyword) ? statics : properties;
    // Of a getter and a setter, or of a method's overloads, the decorated one speaks for all.
    const speaker = (property.decorators.length === 0 && known.get(property.name)) || property;
    speaker.code ??= code;
    known.set(property.name, speaker);
  }
  const assigned = constructor ? readConstructor(constructor, node.members, properties, file) : [];
  return { properties: [...properties.values()], statics: [...statics.values()], assigned, constructorCode };
}

function codeOf(member: ts.Node, owner: ts.ClassLikeDeclaration, file: Extraction): string | undefined {
  if (!ts.isMethodDeclaration(member) && !ts.isPropertyDeclaration(member)) return undefined;
  const code = ts.isMethodDeclaration(member) ? member : member.initializer && unwrap(member.initializer);
  const name = `${owner.name?.text ?? ''}.${file.name(member.name)?.value ?? ''}`;
  return code && ts.isFunctionLike(code) && code.body ? file.functionId(code, name) : undefined;
}

function readProperty(node: PropertyNode, scope: Scope, file: Extraction): PropertyFacts | undefined {
  const name = file.name(node.name);
  if (!name) return undefined;
  const initializer = ts.isPropertyDeclaration(node) ? node.initializer : undefined;
  const type = ts.isSetAccessor(node) ? node.parameters[0]?.type : node.type;
  return {
    name: name.value,
    span: name.span,
    declaration: file.span(node),
    form: formOf(node),
    decorators: readDecorators(node, scope, file),
    type: type && readType(type, scope, file),
    inferredType: !type && initializer ? inferType(initializer, scope, file) : undefined,
    optional: node.questionToken !== undefined,
    initializers: initializer ? [fieldInitializer(initializer, file)] : [],
    alwaysInitialized: initializer !== undefined || ts.isParameter(node),
    indexBy: readIndexByTag(node, file),
  };
}

function formOf(node: PropertyNode): PropertyFacts['form'] {
  if (ts.isParameter(node)) return 'parameter';
  if (ts.isMethodDeclaration(node)) return 'method';
  if (ts.isAccessor(node) || hasModifier(node, SyntaxKind.AccessorKeyword)) return 'accessor';
  return hasModifier(node, SyntaxKind.DeclareKeyword) ? 'declared' : 'field';
}

function readDecorators(node: ts.HasDecorators, scope: Scope, file: Extraction): Expression[] {
  return ts.getDecorators(node)?.map(({ expression }) => readExpression(expression, scope, file)) ?? [];
}

/** The doc comment may stand above the decorators, among them, or just before the name. */
function readIndexByTag(node: PropertyNode, file: Extraction): Written<string> | undefined {
  const { text } = file.tree;
  if (!text.slice(node.pos, node.name.end).includes('@indexBy')) return undefined;
  for (const at of [node.pos, ...(node.modifiers?.map(({ end }) => end) ?? [])]) {
    const comments = [
      ...(ts.getTrailingCommentRanges(text, at) ?? []),
      ...(ts.getLeadingCommentRanges(text, at) ?? []),
    ];
    for (const { pos, end } of comments) {
      const tag = /^\/\*\*[^]*?(?<=[\s*])@indexBy[ \t]+([\p{ID_Continue}$]+(?:\.[\p{ID_Continue}$]+)*)/u.exec(
        text.slice(pos, end),
      );
      if (!tag?.[1]) continue;
      const stop = pos + tag[0].length;
      return { value: tag[1], span: { file: file.facts.file, start: stop - tag[1].length, end: stop } };
    }
  }
  return undefined;
}
