import {
  commands,
  workspace,
  type CancellationToken,
  type Location,
  type LocationLink,
  type Position,
  type Range,
  type TextDocument,
  type WorkspaceEdit,
} from 'vscode';
import type { Middleware, PrepareRenameSignature } from 'vscode-languageclient';

type Cursor = [document: TextDocument, position: Position];
type Renamable = { range: Range; placeholder: string } | Range;

/**
 * VS Code takes a rename from the first provider that answers. TypeScript knows a property's references,
 * and the server knows the strings that name it. So for a mapped name, this provider answers with both.
 */
export function renameMiddleware(): Middleware {
  let isAskingTypeScript = false;
  let mappedDeclaration: Cursor | undefined;

  /** Runs one of VS Code's rename commands while this provider stands aside. */
  async function askTypeScript<Answer>(
    command: string,
    [{ uri }, position]: Cursor,
    newName?: string,
  ): Promise<Answer> {
    isAskingTypeScript = true;
    try {
      return await commands.executeCommand<Answer>(command, uri, position, ...(newName ? [newName] : []));
    } finally {
      isAskingTypeScript = false;
    }
  }

  return {
    // VS Code always prepares before it asks for edits.
    async prepareRename(document, position, token, askServer) {
      if (isAskingTypeScript) return undefined;
      const here: Cursor = [document, position];
      const own = await prepare(askServer, here, token);
      mappedDeclaration = (await findMappedDeclaration(askServer, here, token)) ?? (own && here);
      return own ?? (mappedDeclaration && askTypeScript<Renamable>('vscode.prepareRename', here));
    },

    async provideRenameEdits(document, position, newName, token, askServer) {
      if (isAskingTypeScript || !mappedDeclaration) return undefined;
      const declaration = mappedDeclaration;
      const own = await askServer(document, position, newName, token);
      const edit = await askTypeScript<WorkspaceEdit | undefined>(
        'vscode.executeDocumentRenameProvider',
        own ? declaration : [document, position],
        newName,
      );
      if (edit && changes(edit, declaration))
        return merge(edit, own ?? (await askServer(...declaration, newName, token)));
      if (own) throw new Error('TypeScript did not rename this, so its references would be left behind.');
      // Only a local name changes, such as an import's alias.
      return edit;
    },
  };
}

/** The language client turns the server's "nothing here" into an error. */
async function prepare(
  askServer: PrepareRenameSignature,
  cursor: Cursor,
  token: CancellationToken,
): Promise<Renamable | undefined> {
  try {
    return (await askServer(...cursor, token)) ?? undefined;
  } catch {
    return undefined;
  }
}

async function findMappedDeclaration(
  askServer: PrepareRenameSignature,
  [{ uri }, position]: Cursor,
  token: CancellationToken,
): Promise<Cursor | undefined> {
  const definitions = await commands.executeCommand<(Location | LocationLink)[]>(
    'vscode.executeDefinitionProvider',
    uri,
    position,
  );
  for (const found of definitions) {
    const [file, { start }] =
      'uri' in found
        ? [found.uri, found.range]
        : [found.targetUri, found.targetSelectionRange ?? found.targetRange];
    const cursor: Cursor = [await workspace.openTextDocument(file), start];
    if (await prepare(askServer, cursor, token)) return cursor;
  }
  return undefined;
}

function changes(edit: WorkspaceEdit, [{ uri }, position]: Cursor): boolean {
  return edit.get(uri).some(({ range }) => range.contains(position));
}

/** Where both change the same text, TypeScript's edit stays: it knows how to expand a shorthand. */
function merge(typescript: WorkspaceEdit, own: WorkspaceEdit | null | undefined): WorkspaceEdit {
  for (const [uri, edits] of own?.entries() ?? []) {
    const taken = typescript.get(uri);
    for (const { range, newText } of edits) {
      if (!taken.some((other) => other.range.intersection(range))) typescript.replace(uri, range, newText);
    }
  }
  return typescript;
}
