// VS Code as the npm package code-server holds it, served on loopback and shown in Chromium.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { ROOT } from '../../../scripts/npm.mjs';
import { waitForOutput } from '../../../scripts/servers.mjs';
import { installCodeServer } from './code-server-install.mjs';

const BROWSERS = ['chromium', 'chromium-browser', 'google-chrome'];
const SERVER_FLAGS =
  '--auth none --bind-addr 127.0.0.1:0 --disable-telemetry --disable-update-check --disable-proxy';
/** What VS Code says of the optional native modules, which are not built, and of being offline. */
const NOISE = /spdlog|watchdog|builtin extensions|authentication provider/;
const BROWSER_FLAGS = ['--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];

export function codeServerLauncher(home) {
  const executablePath = findBrowser();
  const { node, entry } = installCodeServer();
  const environment = () => ({
    ...process.env,
    HOME: home,
    XDG_CONFIG_HOME: home,
    XDG_DATA_HOME: home,
    EXTENSIONS_GALLERY: '{}',
  });

  async function start(flags) {
    const server = spawn(node, [entry, ...SERVER_FLAGS.split(' '), ...flags], {
      env: environment(),
      stdio: ['ignore', 'pipe', 'ignore'],
      // Its own process group, so that its extension hosts and terminals end with it.
      detached: true,
    });
    const kill = () => server.exitCode === null && process.kill(-server.pid, 'SIGKILL');
    process.once('exit', kill);
    const [, host] = await waitForOutput(server, server.stdout, /listening on http:\/\/([\d.:]+)\//);
    const browser = await chromium.launch({ executablePath, args: BROWSER_FLAGS });
    const page = await browser.newPage();
    async function close() {
      await browser.close();
      process.off('exit', kill);
      if (kill()) await once(server, 'exit');
    }
    return {
      page,
      host,
      close,
      visit: (query) => page.goto(`http://${host}/?${new URLSearchParams(query)}`),
    };
  }

  return {
    async runSuite({ profile, workspaceFile, suite }) {
      const flags = ['--disable-workspace-trust', '--vscode-option', 'enable-smoke-test-driver'];
      const { page, host, close, visit } = await start([...profile, ...flags]);
      try {
        let finish;
        const finished = new Promise((resolve) => (finish = resolve));
        page.once('crash', () => finish('a crash of the browser'));
        await page.exposeFunction('codeAutomationExit', finish);
        await page.exposeFunction('codeAutomationLog', (type, words) => {
          if (!NOISE.test(String(words))) console.log(...words);
        });
        const payload = [
          ['extensionDevelopmentPath', `vscode-remote://${host}${ROOT}`],
          ['extensionTestsPath', `vscode-remote://${host}${suite}`],
        ];
        await visit({ workspace: workspaceFile, payload: JSON.stringify(payload) });
        const code = await finished;
        if (code !== 0) throw new Error(`The suite ended with ${code}.`);
      } finally {
        await close();
      }
    },

    async openInstalled({ profile, vsix, folder }) {
      execFileSync(node, [entry, ...profile, '--install-extension', vsix], {
        env: environment(),
        stdio: 'pipe',
      });
      const { page, close, visit } = await start(profile);
      await visit({ folder });
      return { page, close };
    },
  };
}

function findBrowser() {
  const folders = process.env.PATH.split(path.delimiter);
  const found = BROWSERS.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(existsSync);
  if (!found)
    throw new Error(`code-server needs a browser, and none of these is on PATH: ${BROWSERS.join(', ')}.`);
  return found;
}
