import ts from 'typescript';
import type { Draft } from './draft';
import { endOfLineAfter, indentAt, lineEndAt, removal, startsLine } from './lines';
import { modifierOf } from './nodes';

const { SyntaxKind } = ts;

export function isDeclared(property: ts.PropertyDeclaration): boolean {
  return modifierOf(property, SyntaxKind.DeclareKeyword) !== undefined;
}

/** Puts `!`, `?` or nothing after a property's name. */
export function setMark(draft: Draft, property: ts.PropertyDeclaration, mark: string): void {
  const { name, questionToken, exclamationToken = questionToken } = property;
  draft.splice({ start: name.end, end: (exclamationToken ?? name).end, text: mark });
}

/** What a class writes after the name of a property that has no value: `!` or nothing. */
export function definiteMarkIn(owner: ts.ClassLikeDeclaration, isStrict: boolean, except?: ts.Node): string {
  const constructor = owner.members.find(ts.isConstructorDeclaration)?.getText() ?? '';
  const unassigned = owner.members
    .filter(ts.isPropertyDeclaration)
    .filter(
      (each) => each !== except && each.type && !each.initializer && !each.questionToken && !isDeclared(each),
    )
    .filter(
      ({ name, type }) =>
        !constructor.includes(`this.${name.getText()}`) &&
        !/\b(?:undefined|any|unknown)\b/.test(type?.getText() ?? ''),
    );
  const isNeeded = unassigned.length > 0 ? unassigned.some((each) => each.exclamationToken) : isStrict;
  return isNeeded ? '!' : '';
}

/** `declare` goes with neither `!` nor `override`. */
export function addDeclare(draft: Draft, property: ts.PropertyDeclaration): void {
  if (isDeclared(property)) return;
  const { name, exclamationToken } = property;
  const override = modifierOf(property, SyntaxKind.OverrideKeyword);
  const start = (ts.getModifiers(property)?.[0] ?? name).getStart();
  const unwanted = [
    exclamationToken && { start: name.end, end: exclamationToken.end, text: '' },
    override && removal(draft.text, override.getStart(), override.end),
  ];
  draft.splice({ start, end: start, text: 'declare ' }, ...unwanted.filter((splice) => splice !== undefined));
}

/** After the class's last mapped property, and laid out as that is. */
export function addProperty(
  draft: Draft,
  owner: ts.ClassLikeDeclaration,
  decorators: string[],
  property: string,
): void {
  const { text, style } = draft;
  const properties = owner.members.filter(ts.isPropertyDeclaration);
  const last = properties.findLast((each) => ts.getDecorators(each)) ?? properties.at(-1);
  const outer = indentAt(text, owner.getStart());
  const line = (indent: string): string => style.lineEnd + indent;
  if (!last) {
    const inner = line(outer + style.indent);
    const after =
      owner.members.length > 0
        ? style.lineEnd
        : endOfLineAfter(text, owner.members.pos) === undefined
          ? line(outer)
          : '';
    const at = endOfLineAfter(text, owner.members.pos) ?? owner.members.pos;
    return draft.insert(at, inner + [...decorators, property].join(inner) + style.semicolon + after);
  }
  const start = last.getStart();
  const lineEnd = startsLine(text, start) ? endOfLineAfter(text, last.end) : undefined;
  if (lineEnd === undefined) {
    const separator = text[last.end - 1] === ';' ? '' : ';';
    return draft.insert(last.end, `${separator} ${[...decorators, property].join(' ')};`);
  }
  const gap = line(indentAt(text, start));
  const isOneLine = ts.getDecorators(last) && lineEndAt(text, start) > last.name.getStart();
  const isDense = properties.length > 1 && !/\n[ \t]*\r?\n/.test(text.slice(properties[0]?.end, last.end));
  const member = [...decorators, property].join(isOneLine ? ' ' : gap);
  draft.insert(lineEnd, (isDense ? '' : style.lineEnd) + gap + member + style.semicolon);
}
