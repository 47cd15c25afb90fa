// Desktop VS Code, as @vscode/test-electron downloads it.
import { homedir } from 'node:os';
import path from 'node:path';
import { downloadAndUnzipVSCode, runTests, runVSCodeCommand } from '@vscode/test-electron';
import { _electron } from 'playwright-core';
import { ROOT } from '../../../scripts/npm.mjs';

/** Absent where VS Code cannot be downloaded. */
export async function electronLauncher() {
  const download = { cachePath: path.join(homedir(), '.cache', 'ormlens', 'vscode') };
  const executablePath = await downloadAndUnzipVSCode(download).catch((error) => {
    console.log(`VS Code could not be downloaded (${error.message}), so code-server stands in.`);
  });
  if (!executablePath) return undefined;

  return {
    runSuite: ({ profile, workspaceFile, suite }) =>
      runTests({
        vscodeExecutablePath: executablePath,
        extensionDevelopmentPath: ROOT,
        extensionTestsPath: suite,
        launchArgs: [workspaceFile, ...profile],
      }),

    async openInstalled({ profile, vsix, folder }) {
      await runVSCodeCommand([...profile, '--install-extension', vsix], download);
      const editor = await _electron.launch({ executablePath, args: ['--no-sandbox', ...profile, folder] });
      return { page: await editor.firstWindow(), close: () => editor.close() };
    },
  };
}
