import type { DefinitionParams, Location, LocationLink } from 'vscode-languageserver';
import { locate } from '../convert';
import { nameAt } from '../names/lookup';
import type { Session } from '../session';

export function definition(params: DefinitionParams, session: Session): Location[] | LocationLink[] | null {
  const cursor = session.cursorAt(params);
  const named = cursor && nameAt(cursor);
  if (!named || named.isDeclaration) return null;
  const { span, declaration } = named.member ?? named.entity;
  const target = locate(cursor.workspace, span);
  if (!session.client.textDocument?.definition?.linkSupport) return [target];
  // The whole declaration, as TypeScript gives it, so that an editor which asks both shows one answer.
  const isWithin =
    declaration.file === span.file && declaration.start <= span.start && span.end <= declaration.end;
  return [
    {
      originSelectionRange: locate(cursor.workspace, named.span).range,
      targetUri: target.uri,
      targetRange: isWithin ? locate(cursor.workspace, declaration).range : target.range,
      targetSelectionRange: target.range,
    },
  ];
}
