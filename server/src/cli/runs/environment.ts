// How the collector gets into every Node process of the user's command.
import { existsSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { ROOT_VARIABLE, RUN_FOLDER_VARIABLE } from '../../test-runs/log-format';
import { normalizePath } from '../../source/paths';

export async function withCollector<T>(
  runFolder: string,
  root: string,
  use: (env: NodeJS.ProcessEnv) => Promise<T>,
): Promise<T> {
  const preload = `--require "${normalizePath(path.join(__dirname, 'collector.js')).replace(/["\\]/g, '\\$&')}"`;
  const settings = { [RUN_FOLDER_VARIABLE]: runFolder, [ROOT_VARIABLE]: root };
  // Ours comes first, since the user's own preload may load the driver.
  const env = {
    ...process.env,
    ...settings,
    NODE_OPTIONS: `${preload} ${process.env.NODE_OPTIONS ?? ''}`.trim(),
  };
  const shims = writeNodeShim(preload, settings);
  try {
    return await use(shims ? { ...env, PATH: `${shims}${path.delimiter}${process.env.PATH}` } : env);
  } finally {
    if (shims) rmSync(shims, { recursive: true, force: true });
  }
}

/**
 * Test scripts often set NODE_OPTIONS outright, and some task runners drop unknown variables. A `node` at
 * the front of PATH puts back what is missing, and then becomes the real one. Gives its folder.
 */
function writeNodeShim(preload: string, settings: Record<string, string>): string | undefined {
  const quote = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
  const script = [
    '#!/bin/sh',
    `case "$NODE_OPTIONS" in *${quote(preload)}*) ;; *) export NODE_OPTIONS=${quote(preload)}" $NODE_OPTIONS" ;; esac`,
    ...Object.entries(settings).map(([name, value]) => `[ -n "$${name}" ] || export ${name}=${quote(value)}`),
    `exec ${quote(process.execPath)} "$@"\n`,
  ];
  try {
    if (process.platform === 'win32' || !isNodeOnPath()) return undefined;
    const folder = mkdtempSync(path.join(tmpdir(), 'ormlens-node-'));
    writeFileSync(path.join(folder, 'node'), script.join('\n'), { mode: 0o755 });
    return folder;
  } catch {
    return undefined;
  }
}

/** Where `node` is a version manager's, the choice of the version stays with it. */
function isNodeOnPath(): boolean {
  const candidates = (process.env.PATH ?? '')
    .split(path.delimiter)
    .map((folder) => path.join(folder, 'node'));
  const first = candidates.find((file) => existsSync(file));
  return first !== undefined && realpathSync(first) === realpathSync(process.execPath);
}
