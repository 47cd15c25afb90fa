import path from 'node:path';
import { workspace, type Disposable, type TextDocument, type Uri } from 'vscode';
import { LANGUAGES } from './languages';
import { dependsOnOrm, importsOrm, readManifest } from './manifests';
import { workspaceManifests } from './workspace-manifests';

/**
 * Watches for the first sign that the workspace uses an ORM: a dependency, or an import in an open file,
 * which covers a folder whose package.json lies above it.
 */
export class OrmUse {
  #isUsed = false;
  #listeners: Disposable[];

  constructor(private readonly onUse: () => void) {
    const manifests = workspace.createFileSystemWatcher('**/package.json');
    this.#listeners = [
      manifests,
      manifests.onDidCreate((uri) => this.#readManifest(uri)),
      manifests.onDidChange((uri) => this.#readManifest(uri)),
      workspace.onDidChangeWorkspaceFolders(() => this.check()),
      workspace.onDidOpenTextDocument((document) => this.#readSource(document)),
      workspace.onDidSaveTextDocument((document) => this.#readSource(document)),
    ];
    void this.check();
  }

  async check(): Promise<boolean> {
    // `onUse` is never called before the constructor has returned.
    await Promise.resolve();
    for (const document of workspace.textDocuments) this.#readSource(document);
    if (!this.#isUsed && (await workspaceManifests()).some(dependsOnOrm)) this.#found();
    return this.#isUsed;
  }

  dispose(): void {
    for (const listener of this.#listeners.splice(0)) listener.dispose();
  }

  async #readManifest({ fsPath }: Uri): Promise<void> {
    if (fsPath.split(path.sep).includes('node_modules')) return;
    if (dependsOnOrm(await readManifest(path.dirname(fsPath)))) this.#found();
  }

  #readSource(document: TextDocument): void {
    if (this.#isUsed || document.uri.scheme !== 'file' || !LANGUAGES.includes(document.languageId)) return;
    if (workspace.getWorkspaceFolder(document.uri) && importsOrm(document.getText())) this.#found();
  }

  #found(): void {
    if (this.#listeners.length === 0) return;
    this.#isUsed = true;
    this.dispose();
    this.onUse();
  }
}
