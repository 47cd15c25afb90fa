import type { Location, TextDocumentPositionParams } from 'vscode-languageserver';
import { otherSideOf, targetOf } from '../../model/navigate';
import { locate } from '../convert';
import { relationAround } from '../names/lookup';
import type { Session } from '../session';

/** A one-way relation leads to its target's class. */
export function otherSide(params: TextDocumentPositionParams, session: Session): Location | null {
  const cursor = session.cursorAt(params);
  const side = cursor && relationAround(cursor);
  if (!side) return null;
  const graph = cursor.workspace.graph();
  const other = otherSideOf(graph, side.entity, side.relation) ?? targetOf(graph, side.relation);
  return other ? locate(cursor.workspace, other.span) : null;
}
