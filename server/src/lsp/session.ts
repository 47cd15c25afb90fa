import type { ClientCapabilities, InitializeParams, Position } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Workspace } from '../engine/workspace';
import { isSourceFile } from '../source/paths';
import type { SourceText } from '../source/source-text';
import { fileOf } from './convert';
import type { Project } from './projects/project';
import { Projects } from './projects/projects';
import type { InitializationOptions, Settings } from './protocol';

export interface Document {
  project: Project;
  workspace: Workspace;
  source: SourceText;
}

export interface Cursor extends Document {
  offset: number;
}

/** What the handlers know: the editor's abilities, its settings, and its projects. */
export class Session {
  readonly client: ClientCapabilities;
  readonly clientName?: string;
  readonly options: InitializationOptions;
  readonly projects = new Projects();
  /** By file. Each has the client's own spelling of its URI, and the version that the projects have. */
  readonly openDocuments = new Map<string, Pick<TextDocument, 'uri' | 'version'>>();
  settings: Settings = { codeLens: true, showInfo: true };

  constructor({
    capabilities,
    clientInfo,
    initializationOptions,
    workspaceFolders,
    rootUri,
  }: InitializeParams) {
    this.client = capabilities;
    this.clientName = clientInfo?.name;
    this.options = (initializationOptions as InitializationOptions | null) ?? {};
    const uris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    this.projects.changeFolders(uris.flatMap((uri) => fileOf(uri) ?? []));
  }

  documentAt(uri: string): Document | undefined {
    const file = fileOf(uri);
    const project = file !== undefined && isSourceFile(file) ? this.projects.of(file) : undefined;
    const source = file === undefined ? undefined : project?.workspace.text(file);
    return project && source && { project, workspace: project.workspace, source };
  }

  cursorAt(at: { textDocument: { uri: string }; position: Position }): Cursor | undefined {
    const document = this.documentAt(at.textDocument.uri);
    const { line, character } = at.position;
    return document && { ...document, offset: document.source.offsetAt(line + 1, character + 1) };
  }
}
