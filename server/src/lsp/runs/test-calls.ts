import ts from 'typescript';
import type { SourceText } from '../../source/source-text';
import { treeOf } from '../syntax';

/** A call that declares a test, or a table of them. */
export interface TestCall {
  line: number;
  endLine: number;
  /** Matches the full name of each test that it declares. */
  name: RegExp;
  /** No part of the name is computed. */
  isExact: boolean;
}

const DECLARER = /^[fx]?(?:it|test|specify|describe|suite|context)$/;
const SUITE = /describe|suite|context/;
const ANY = '.*';

/** The tests of Jest, Vitest, Mocha and node:test, which all name a test by its suites' names and its own. */
export function testCallsIn(source: SourceText): TestCall[] {
  const tree = treeOf(source);
  const calls: TestCall[] = [];
  const lineAt = (offset: number): number => source.positionAt(offset).line;
  const waiting: [ts.Node, string[]][] = tree ? [[tree, []]] : [];
  for (const [node, outer] of waiting) {
    const declared = ts.isCallExpression(node) ? declaredBy(node) : undefined;
    const names = declared ? [...outer, declared.name] : outer;
    if (declared && !declared.isSuite) {
      const name = new RegExp(`^${names.join(' ')}$`, 's');
      calls.push({
        line: lineAt(node.getStart(tree)),
        endLine: lineAt(node.end),
        name,
        isExact: !name.source.includes(ANY),
      });
    }
    ts.forEachChild(node, (child) => void waiting.push([child, names]));
  }
  return calls;
}

function declaredBy({
  expression,
  arguments: [title, ...rest],
}: ts.CallExpression): { name: string; isSuite: boolean } | undefined {
  const chain = chainOf(expression);
  const declarer = chain.findLast((name) => DECLARER.test(name));
  if (!title || rest.length === 0 || declarer === undefined) return undefined;
  return {
    name: patternOf(title, chain.includes('each') || chain.includes('for')),
    isSuite: SUITE.test(declarer),
  };
}

/** The names in a callee such as `test.concurrent.each(table)`. */
function chainOf(callee: ts.Expression): string[] {
  const names: string[] = [];
  for (let node = callee; ;) {
    if (ts.isIdentifier(node)) return [node.text, ...names];
    if (ts.isPropertyAccessExpression(node)) names.unshift(node.name.text);
    if (ts.isPropertyAccessExpression(node) || ts.isCallExpression(node)) node = node.expression;
    else if (ts.isTaggedTemplateExpression(node)) node = node.tag;
    else return [];
  }
}

function patternOf(title: ts.Expression, isTable: boolean): string {
  const escaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  if (ts.isTemplateExpression(title))
    return [title.head, ...title.templateSpans.map(({ literal }) => literal)]
      .map(({ text }) => escaped(text))
      .join(ANY);
  if (!ts.isStringLiteralLike(title)) return ANY;
  return (isTable ? title.text.split(/%[a-zA-Z#$]|\$[\w#.]+/) : [title.text]).map(escaped).join(ANY);
}
