import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Runs `npm ci` in a folder of the repository, unless its packages are there. */
export function install(relative) {
  const folder = path.resolve(ROOT, relative);
  if (!existsSync(path.join(folder, 'node_modules/.package-lock.json'))) {
    console.error(`Installing the packages of ${relative}`);
    execSync('npm ci --include=dev --no-audit --no-fund --loglevel=error', { cwd: folder, stdio: [0, 2, 2] });
  }
  return folder;
}
