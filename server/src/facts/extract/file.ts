import ts from 'typescript';
import type { Declaration, FileFacts } from '../facts';
import { readExpression } from './expressions';
import { Extraction, hasModifier } from './extraction';
import { readStatements } from './statements';

export function extractFacts(tree: ts.SourceFile, path: string): FileFacts {
  const file = new Extraction(tree, path);
  for (const node of tree.statements) {
    if (ts.isImportDeclaration(node)) readImport(node, file);
    else if (ts.isImportEqualsDeclaration(node)) readRequire(node, file);
    else if (ts.isExportDeclaration(node)) readExport(node, file);
    else if (ts.isExportAssignment(node)) readDefaultExport(node, file);
    else readTopLevel(node, file);
  }
  return file.facts;
}

function imported(module: ts.Expression, name: string, token: ts.Node, file: Extraction): Declaration {
  return {
    kind: 'import',
    module: ts.isStringLiteral(module) ? module.text : '',
    name,
    span: file.span(token),
  };
}

function readImport({ importClause, moduleSpecifier }: ts.ImportDeclaration, file: Extraction): void {
  const add = (local: ts.Identifier, name: string, token: ts.Node = local): void => {
    file.facts.scope.values.set(local.text, imported(moduleSpecifier, name, token, file));
  };
  if (importClause?.name) add(importClause.name, 'default');
  const bindings = importClause?.namedBindings;
  if (!bindings) return;
  if (ts.isNamespaceImport(bindings)) return add(bindings.name, '*');
  for (const { name, propertyName = name } of bindings.elements) add(name, propertyName.text, propertyName);
}

function readRequire({ name, moduleReference }: ts.ImportEqualsDeclaration, file: Extraction): void {
  if (!ts.isExternalModuleReference(moduleReference)) return;
  file.facts.scope.values.set(name.text, imported(moduleReference.expression, '*', name, file));
}

function readExport({ exportClause, moduleSpecifier }: ts.ExportDeclaration, file: Extraction): void {
  const { exports } = file.facts;
  if (exportClause && ts.isNamedExports(exportClause)) {
    for (const { name, propertyName: source = name } of exportClause.elements) {
      exports.set(
        name.text,
        moduleSpecifier ? imported(moduleSpecifier, source.text, source, file) : source.text,
      );
    }
  } else if (exportClause && moduleSpecifier) {
    exports.set(exportClause.name.text, imported(moduleSpecifier, '*', exportClause, file));
  }
}

function readDefaultExport({ expression }: ts.ExportAssignment, file: Extraction): void {
  const value = readExpression(expression, file.facts.scope, file);
  file.facts.exports.set(
    'default',
    value.kind === 'name' ? value.name : { kind: 'variable', value, mutable: false },
  );
}

function readTopLevel(node: ts.Statement, file: Extraction): void {
  const { scope, exports } = file.facts;
  for (const step of readStatements([node], scope, file)) {
    // Top-level code is not run, so an object that it changes no longer has its written value.
    const changed = step.kind === 'assign' ? scope.values.get(step.name) : undefined;
    if (changed?.kind === 'variable' && /^(?:object|array)$/.test(changed.value?.kind ?? ''))
      changed.mutable = true;
  }
  if (!hasModifier(node, ts.SyntaxKind.ExportKeyword)) return;
  const isDefault = hasModifier(node, ts.SyntaxKind.DefaultKeyword);
  for (const name of declaredNames(node)) exports.set(isDefault ? 'default' : name, name);
}

function declaredNames(node: ts.Node): string[] {
  if (ts.isVariableStatement(node)) return node.declarationList.declarations.flatMap(declaredNames);
  const { name } = node as ts.NamedDeclaration;
  if (!name) return ts.isOmittedExpression(node) ? [] : ['default'];
  if (ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name))
    return [...name.elements].flatMap(declaredNames);
  return ts.isIdentifier(name) ? [name.text] : [];
}
