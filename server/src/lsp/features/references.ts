import type { Location, ReferenceParams } from 'vscode-languageserver';
import { locate } from '../convert';
import { declarationsOf, mentionsOf, nameAt } from '../names/lookup';
import type { Session } from '../session';

/** The mentions in mappings and queries. An editor adds those that TypeScript finds. */
export function references(params: ReferenceParams, session: Session): Location[] | null {
  const cursor = session.cursorAt(params);
  const named = cursor && nameAt(cursor);
  if (!named) return null;
  const { workspace } = cursor;
  const declarations = params.context.includeDeclaration ? declarationsOf(workspace, named) : [];
  const mentions = mentionsOf(workspace, named).map(({ span }) => span);
  return [...declarations, ...mentions].map((span) => locate(workspace, span));
}
