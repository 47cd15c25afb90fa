// A run knows only lines. These tell which other lines belong to the same piece of code.
import ts from 'typescript';
import type { SourceText } from '../../source/source-text';
import { nodesAt, treeOf } from '../syntax';

// Every round asks about the same few files, so their trees are kept for as long as their texts are.
const trees = new WeakMap<SourceText, ts.SourceFile | undefined>();

function keptTreeOf(source: SourceText): ts.SourceFile | undefined {
  if (!trees.has(source)) trees.set(source, treeOf(source));
  return trees.get(source);
}

/** The first and last line of the statement on a line, without the body of a loop or a branch. */
export function statementLinesAt(source: SourceText, line: number): [first: number, last: number] {
  const tree = keptTreeOf(source);
  const offset = source.offsetAt(line, Math.max(0, source.line(line).search(/\S/)) + 1);
  const statement = nodesAt(tree, offset).find((node) => ts.isStatement(node) || ts.isClassElement(node));
  if (!statement || ts.isBlock(statement)) return [line, line];
  const body = ts.forEachChild(statement, (child) => (ts.isBlock(child) ? child : undefined));
  const [first, last] = [statement.getStart(tree), body?.pos ?? statement.end];
  return [Math.min(line, source.positionAt(first).line), Math.max(line, source.positionAt(last).line)];
}

/** The lines on which the chain of calls around an offset starts, is awaited, and names its methods. */
export function chainLinesAt(source: SourceText, offset: number): number[] {
  const tree = keptTreeOf(source);
  const offsets = [offset];
  let inner: ts.Node | undefined;
  for (const node of nodesAt(tree, offset)) {
    const isLink = ts.isPropertyAccessExpression(node) || ts.isAwaitExpression(node);
    if (inner && !isLink && !(ts.isCallExpression(node) && node.expression === inner)) break;
    offsets.push(node.getStart(tree), ts.isPropertyAccessExpression(node) ? node.name.end : offset);
    inner = node;
  }
  return offsets.map((each) => source.positionAt(each).line);
}
