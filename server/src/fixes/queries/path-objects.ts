import ts from 'typescript';
import { unclear } from '../../orms/spelling';
import type { Draft } from '../text/draft';
import { addEntry, asObject, entryOf, replaceValue } from '../text/objects';
import { asKey, braced, type Style } from '../text/style';

// Paths as nested objects: `a.b` as `{ a: { b: true } }`.

export function pathsAsObject(paths: string[][], style: Style): string {
  const heads = new Set(paths.flatMap(([head]) => head ?? []));
  if (heads.size === 0) return 'true';
  const tailsOf = (head: string): string[][] =>
    paths.filter(([first]) => first === head).map((path) => path.slice(1));
  return braced(
    [...heads].map((head) => `${asKey(head, style)}: ${pathsAsObject(tailsOf(head), style)}`),
    style,
  );
}

export function addPath(
  draft: Draft,
  object: ts.ObjectLiteralExpression,
  [head = '', ...tail]: string[],
): void {
  const value = entryOf(object, head)?.initializer;
  const inner = asObject(value);
  if (!value) addEntry(draft, object, head, pathsAsObject([tail], draft.style));
  else if (!inner) replaceValue(draft, value, pathsAsObject([tail], draft.style));
  else if (tail.length > 0) addPath(draft, inner, tail);
}

export function stringsOf({ elements }: ts.ArrayLiteralExpression): string[] {
  return elements.map((each) =>
    ts.isStringLiteralLike(each) ? each.text : unclear('not a list of strings'),
  );
}
