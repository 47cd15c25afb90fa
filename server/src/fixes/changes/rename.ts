import ts from 'typescript';
import type { Span } from '../../findings/finding';
import { unclear } from '../../orms/spelling';
import type { Patch } from '../patch';
import { isIdentifierName } from '../text/nodes';
import { asKey, escaped } from '../text/style';

/** The span must spell the old name itself: in a string, a key, a selector or a comment, and not as a constant's name. */
export function rename(patch: Patch, span: Span, name: string): void {
  const draft = patch.draft(span.file);
  const [node, { start, end }] = [draft.nodeAt(span), draft.rangeOf(span)];
  const { parent } = node;
  if (end <= node.getStart()) return draft.splice({ start, end, text: name });
  if (end > node.end) unclear('more than a name');
  if (ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node)) {
    const quote = ts.isStringLiteral(node) ? draft.text.charAt(node.getStart()) : '`';
    return draft.splice({
      start: Math.max(start, node.getStart() + 1),
      end: Math.min(end, node.end - 1),
      text: escaped(name, quote),
    });
  }
  if (!ts.isIdentifier(node)) unclear('not a name');
  if (ts.isPropertyAssignment(parent) && parent.name === node)
    return draft.replace(node, asKey(name, draft.style));
  if (ts.isShorthandPropertyAssignment(parent)) return draft.insert(start, `${asKey(name, draft.style)}: `);
  const first =
    ts.isPropertyAccessExpression(parent) && parent.name === node ? firstAccessOf(parent) : undefined;
  if (!first || !isParameter(first.expression) || !name.split('.').every(isIdentifierName))
    unclear('not a selector');
  draft.splice({ start: first.name.getStart(), end, text: name });
}

function firstAccessOf(access: ts.PropertyAccessExpression): ts.PropertyAccessExpression {
  return ts.isPropertyAccessExpression(access.expression) ? firstAccessOf(access.expression) : access;
}

function isParameter(node: ts.Expression): boolean {
  const declares = (each: ts.Node): boolean =>
    ts.isFunctionLike(each) && each.parameters.some(({ name }) => name.getText() === node.getText());
  return ts.findAncestor(node, declares) !== undefined;
}
