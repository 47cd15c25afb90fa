import path from 'node:path';
import { workspace } from 'vscode';
import { readManifest, type Manifest } from './manifests';

/** The packages of every workspace folder, nested ones too. */
export async function workspaceManifests(): Promise<Manifest[]> {
  const files = await workspace.findFiles('**/package.json', '**/node_modules/**');
  return Promise.all(files.map(({ fsPath }) => readManifest(path.dirname(fsPath))));
}
