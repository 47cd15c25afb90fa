import ts from 'typescript';
import { descendantsOf } from '../text/nodes';

/** A name that an import declaration brings into a file. */
export interface Binding {
  local: string;
  /** `default`, or `*` for the whole module. */
  imported: string;
  module: string;
  typeOnly: boolean;
  node: ts.ImportSpecifier | ts.NamespaceImport | ts.ImportClause;
  declaration: ts.ImportDeclaration;
}

export function bindingsOf(tree: ts.SourceFile): Binding[] {
  return tree.statements.filter(ts.isImportDeclaration).flatMap((declaration) => {
    const { importClause: clause } = declaration;
    if (!clause) return [];
    const bind = (node: Binding['node'], local: string, imported: string): Binding => ({
      local,
      imported,
      module: moduleOf(declaration),
      typeOnly: ts.isTypeOnlyImportDeclaration(node),
      node,
      declaration,
    });
    const { name, namedBindings: named } = clause;
    const byDefault = name ? [bind(clause, name.text, 'default')] : [];
    if (named && ts.isNamespaceImport(named)) return [...byDefault, bind(named, named.name.text, '*')];
    const elements = named?.elements ?? [];
    return [
      ...byDefault,
      ...elements.map((each) => bind(each, each.name.text, (each.propertyName ?? each.name).text)),
    ];
  });
}

export function moduleOf({ moduleSpecifier }: ts.ImportDeclaration): string {
  return ts.isStringLiteral(moduleSpecifier) ? moduleSpecifier.text : '';
}

/** The names that a file declares or refers to, apart from its imports and the names of properties. */
export function namesUsedIn(tree: ts.SourceFile): Set<string> {
  const isProperty = (node: ts.Identifier): boolean => {
    const { parent } = node;
    const hasKey =
      ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent) || ts.isClassElement(parent);
    return hasKey && parent.name === node;
  };
  const nodes = tree.statements.filter((each) => !ts.isImportDeclaration(each)).flatMap(descendantsOf);
  return new Set(nodes.flatMap((node) => (ts.isIdentifier(node) && !isProperty(node) ? node.text : [])));
}
