import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';

const VERSION = '4.139.1';
// code-server runs on one major version of Node only, which npm supplies too.
const NODE = { name: `node-${process.platform}-${process.arch}`, version: '24.24.0' };

/** Installs code-server on first use: about a minute and 800 MB. */
export function installCodeServer() {
  const folder = path.join(homedir(), '.cache', 'ormlens', `code-server-${VERSION}`);
  const home = path.join(folder, 'node_modules/code-server');
  const node = path.join(folder, 'node_modules', NODE.name, 'bin/node');
  const done = path.join(folder, 'installed');
  if (!existsSync(done)) {
    console.log(`Installing code-server ${VERSION} in ${folder}`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(path.join(folder, 'package.json'), '{ "private": true }');
    const env = { ...process.env, PATH: `${path.dirname(node)}${path.delimiter}${process.env.PATH}` };
    const npmInstall = (cwd, rest) =>
      execSync(`npm install --ignore-scripts --no-audit --no-fund --loglevel=error ${rest}`, {
        cwd,
        env,
        stdio: 'inherit',
      });
    npmInstall(folder, `--save-exact code-server@${VERSION} ${NODE.name}@${NODE.version}`);
    npmInstall(path.join(home, 'lib/vscode'), '--omit=dev');
    npmInstall(path.join(home, 'lib/vscode/extensions'), '--omit=dev');
    writeFileSync(done, '');
  }
  return { node, entry: path.join(home, 'out/node/entry.js') };
}
