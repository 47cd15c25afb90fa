import ts from 'typescript';
import {
  LSPErrorCodes,
  ResponseError,
  type PrepareRenameParams,
  type Range,
  type RenameParams,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import type { Workspace } from '../../engine/workspace';
import type { Span } from '../../findings/finding';
import type { TextEdit } from '../../findings/fix';
import { isIdentifierName } from '../../fixes/text/nodes';
import { findMember } from '../../model/navigate';
import { locate } from '../convert';
import { distinctBy } from '../distinct-by';
import { declarationsOf, mentionsOf, nameAt, type NameAt } from '../names/lookup';
import { keyOfSpan, type Mention, type Named } from '../names/mention';
import { renameOrdinaryUses } from '../names/ordinary-uses';
import type { Cursor, Session } from '../session';
import { nodesAt, treeOf } from '../syntax';
import { workspaceEditOf } from '../workspace-edit';

export function prepareRename(params: PrepareRenameParams, session: Session): Range | null {
  const cursor = session.cursorAt(params);
  const named = cursor && renamableAt(cursor);
  return named ? locate(cursor.workspace, named.span).range : null;
}

export function rename(params: RenameParams, session: Session): WorkspaceEdit | null {
  const cursor = session.cursorAt(params);
  const named = cursor && renamableAt(cursor);
  if (!named) return null;
  const { workspace } = cursor;
  const [oldName, { newName }] = [textOf(workspace, named.span), params];
  if (newName === oldName) return null;
  checkNewName(named, newName);
  const declarations = declarationsOf(workspace, named);
  const mentions = mentionsOf(workspace, named).filter(
    (each) => each.name === oldName && followsRename(each, named),
  );
  const edits: TextEdit[] = [
    ...declarations.map((span) => ({ ...span, text: newName })),
    ...mentions.map(({ span }) => ({
      ...span,
      text: isShorthand(workspace, span) ? `${newName}: ${oldName}` : newName,
    })),
  ];
  if (!session.options.mergesRenames)
    edits.push(...renameOrdinaryUses(workspace, (named.member ?? named.entity).span, oldName, newName));
  return workspaceEditOf(workspace, distinctBy(edits, keyOfSpan), session);
}

/** A table's name, a column's or an alias stands for a declaration too, but is not its name. */
function renamableAt(cursor: Cursor): NameAt | undefined {
  const named = nameAt(cursor);
  if (!named) return undefined;
  const { entity, member, span } = named;
  const isDeclared = member ? member.style !== 'implicit' : entity.style !== 'schema';
  const declaredName = textOf(cursor.workspace, (member ?? entity).span);
  const isOwnName =
    declaredName === textOf(cursor.workspace, span) && (member || declaredName === entity.name);
  return isDeclared && isOwnName ? named : undefined;
}

function checkNewName({ entity, member }: Named, newName: string): void {
  const refusal = (reason: string): Error => new ResponseError(LSPErrorCodes.RequestFailed, reason);
  if (!isIdentifierName(newName) || (!member && isReservedWord(newName)))
    throw refusal(`${JSON.stringify(newName)} is not a valid name.`);
  const path = member?.path.replace(/[^.]*$/, () => newName);
  if (path !== undefined && findMember(entity, path))
    throw refusal(`${entity.name} already has a property ${path}.`);
}

/** A property may be called so, but a class may not. */
function isReservedWord(name: string): boolean {
  const { FirstReservedWord, LastFutureReservedWord } = ts.SyntaxKind;
  const keyword = ts.identifierToKeywordKind(ts.factory.createIdentifier(name));
  return keyword !== undefined && FirstReservedWord <= keyword && keyword <= LastFutureReservedWord;
}

/** A column whose name is stated keeps it. */
function followsRename({ accepts }: Mention, { member }: Named): boolean {
  return accepts !== 'column-name' || member?.kind !== 'column' || !member.name?.written;
}

function isShorthand(workspace: Workspace, { file, start }: Span): boolean {
  const source = workspace.text(file);
  const [, parent] = nodesAt(source && treeOf(source), start);
  return parent !== undefined && ts.isShorthandPropertyAssignment(parent);
}

function textOf(workspace: Workspace, { file, start, end }: Span): string {
  return workspace.text(file)?.text.slice(start, end) ?? '';
}
