import ts from 'typescript';
import { parse } from '../source/parse';
import type { SourceText } from '../source/source-text';

/** Absent for a text that is nested too deeply to be parsed. */
export function treeOf(source: SourceText): ts.SourceFile | undefined {
  try {
    return parse(source);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** The nodes that hold an offset, the innermost first. */
export function nodesAt(tree: ts.SourceFile | undefined, offset: number): ts.Node[] {
  const nodes: ts.Node[] = [];
  for (let node: ts.Node | undefined = tree; node;) {
    nodes.push(node);
    node = ts.forEachChild(node, (child) => (child.pos <= offset && offset < child.end ? child : undefined));
  }
  return nodes.reverse();
}
