import { MarkupKind, type Hover, type HoverParams } from 'vscode-languageserver';
import { describe } from '../names/describe';
import { locate } from '../convert';
import { nameAt, relationAround, type NameAt } from '../names/lookup';
import { holds } from '../names/mention';
import { isRelation } from '../../model/navigate';
import type { Cursor, Session } from '../session';

export function hover(params: HoverParams, session: Session): Hover | null {
  const cursor = session.cursorAt(params);
  const named = cursor && (nameAt(cursor) ?? relationOfDecorator(cursor));
  // On a declaration, only a relation has more to tell than TypeScript does.
  if (!named || (named.isDeclaration && !(named.member && isRelation(named.member)))) return null;
  const isMarkdown = session.client.textDocument?.hover?.contentFormat?.[0] === MarkupKind.Markdown;
  const [heading, ...facts] = describe(named, cursor.project, isMarkdown ? codeSpan : (name) => name);
  return {
    range: locate(cursor.workspace, named.span).range,
    contents: {
      kind: isMarkdown ? MarkupKind.Markdown : MarkupKind.PlainText,
      value: [heading, '', ...facts.map((fact) => `- ${fact}`)].join('\n').trimEnd(),
    },
  };
}

function relationOfDecorator(cursor: Cursor): NameAt | undefined {
  const side = relationAround(cursor);
  const span = side?.relation.decorators[0]?.span;
  const isOnIt = side && span && holds(span, { file: cursor.source.file, offset: cursor.offset });
  return isOnIt ? { entity: side.entity, member: side.relation, span, isDeclaration: true } : undefined;
}

/** Nothing within a code span is Markdown, given a fence longer than any run of backticks in it. */
function codeSpan(name: string): string {
  const longest = Math.max(0, ...(name.match(/`+/g) ?? []).map((run) => run.length));
  const [fence, padding] = ['`'.repeat(longest + 1), longest > 0 || name === '' ? ' ' : ''];
  return fence + padding + name.replace(/\s+/g, ' ') + padding + fence;
}
