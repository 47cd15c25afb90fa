import { existsSync } from 'node:fs';
import path from 'node:path';
import { readManifest } from '../manifests';

const LOCK_FILES = {
  pnpm: ['pnpm-lock.yaml', 'pnpm-workspace.yaml'],
  yarn: ['yarn.lock'],
  bun: ['bun.lock', 'bun.lockb'],
  npm: ['package-lock.json', 'npm-shrinkwrap.json'],
};

/** Always one of four known names, whatever package.json says. A monorepo's root speaks for its packages. */
export async function packageManagerOf(folder: string): Promise<string> {
  const { packageManager } = (await readManifest(folder)).fields;
  const managers = Object.entries(LOCK_FILES);
  const found =
    managers.find(([name]) => typeof packageManager === 'string' && packageManager.startsWith(`${name}@`)) ??
    managers.find(([, files]) => files.some((file) => existsSync(path.join(folder, file))));
  if (found) return found[0];
  const isTop = path.dirname(folder) === folder || existsSync(path.join(folder, '.git'));
  return isTop ? 'npm' : packageManagerOf(path.dirname(folder));
}
