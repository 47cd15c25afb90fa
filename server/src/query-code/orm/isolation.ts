import ts from 'typescript';
import type { Span } from '../../findings/finding';
import type { Walk } from '../walk/walk';

const LEVEL = /SERIALIZABLE|^serializable$|isolation level serializable/;

/**
 * Whether that isolation level is named on the way to a query: by a call around it, a decorator, or what runs before.
 * The database then fails one of two transactions that would both insert.
 */
export function isSerializable({ start }: Span, { tree }: Walk): boolean {
  const namesIt = (node: ts.Node): boolean => {
    if (node.pos > start || ts.isImportDeclaration(node)) return false;
    if (ts.isIdentifier(node) || ts.isStringLiteralLike(node)) return LEVEL.test(node.text);
    // Another function's transaction, or one that was given a callback, is over by then.
    const isClosed =
      ts.isFunctionLike(node) || (ts.isCallExpression(node) && node.arguments.some(ts.isFunctionLike));
    if (isClosed && node.end <= start) return false;
    // Options may follow the callback.
    const isAround =
      ts.isCallExpression(node) &&
      node.arguments.some((arg) => ts.isFunctionLike(arg) && arg.pos <= start && start < arg.end);
    if (
      isAround &&
      node.arguments.some((arg) => !ts.isFunctionLike(arg) && /\bserializable/i.test(arg.getText(tree)))
    )
      return true;
    return ts.forEachChild(node, namesIt) === true;
  };
  return /serializable/i.test(tree.text) && namesIt(tree);
}
