// One run: a log for each process, and a manifest that is written last and marks the run as finished.
import { existsSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { asJson } from '../source/files';
import { readJsonFile } from '../source/json-file';
import { joinPath, relativePath } from '../source/paths';
import { LOG_EXTENSION, LOG_VERSION } from './log-format';
import { requireVersion } from './log-reader';

export const MANIFEST_FILE = 'run.json';

export interface Manifest {
  /** In milliseconds since 1970. */
  finishedAt: number;
  /** By file, joined by spaces. */
  lineHashes: Record<string, string>;
}

export function logsIn(folder: string): string[] {
  const names = readdirSync(folder).filter((name) => name.endsWith(LOG_EXTENSION));
  return names.sort().map((name) => joinPath(folder, name));
}

export function isFinished(folder: string): boolean {
  return existsSync(joinPath(folder, MANIFEST_FILE));
}

export function readManifest(folder: string): Manifest | undefined {
  if (!isFinished(folder)) return undefined;
  const file = joinPath(folder, MANIFEST_FILE);
  const { version, finishedAt, lineHashes } = asJson(readJsonFile(file));
  requireVersion(file, version);
  const hashes = Object.entries(asJson(lineHashes)).map(([name, text]) => [name, String(text)] as const);
  return { finishedAt: Number(finishedAt), lineHashes: Object.fromEntries(hashes) };
}

export function writeManifest(folder: string, root: string, lineHashes: Map<string, string[]>): void {
  const hashes = [...lineHashes].map(([file, lines]) => [relativePath(root, file), lines.join(' ')] as const);
  const manifest: Manifest = { finishedAt: Date.now(), lineHashes: Object.fromEntries(hashes) };
  const file = joinPath(folder, MANIFEST_FILE);
  // An editor reads it as soon as it appears.
  writeFileSync(`${file}.part`, `${JSON.stringify({ version: LOG_VERSION, ...manifest }, undefined, 2)}\n`);
  renameSync(`${file}.part`, file);
}
