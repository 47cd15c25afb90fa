// Runs the editor tests in a real VS Code: `node test/editor/run.mjs [suite|packaged]`. See docs/editor.md.
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { startPostgres } from '../../scripts/postgres.mjs';
import { codeServerLauncher } from './launchers/code-server.mjs';
import { electronLauncher } from './launchers/electron.mjs';
import { testPackaged } from './packaged.mjs';
import { createApplication, createProfile, writeJson } from './workspace.mjs';

const STAGES = { suite: testFeatures, packaged: testPackaged };
const HANG_MINUTES = 20;

const { ORMLENS_EDITOR: editor = 'electron' } = process.env;
const stages = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(STAGES);
if (!['electron', 'code-server'].includes(editor))
  quit(`ORMLENS_EDITOR is "${editor}"; use electron or code-server.`);
if (!stages.every((stage) => stage in STAGES)) quit(`The stages are: ${Object.keys(STAGES).join(', ')}.`);
setTimeout(
  () => quit(`The editor tests did not end in ${HANG_MINUTES} minutes.`),
  HANG_MINUTES * 60_000,
).unref();
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => quit('Interrupted.'));

const scratch = realpathSync(mkdtempSync(path.join(tmpdir(), 'ormlens-editor-')));
const launcher = (editor === 'electron' && (await electronLauncher())) || codeServerLauncher(scratch);
const postgres = await startPostgres();
process.env.DATABASE_URL = postgres.url;
try {
  for (const stage of stages) await STAGES[stage](launcher, path.join(scratch, stage));
} finally {
  await postgres.stop();
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}

function testFeatures(launcher, folder) {
  // A folder can be added to a saved workspace without a reload.
  const folders = [{ path: createApplication(path.join(folder, 'freight')) }];
  return launcher.runSuite({
    profile: createProfile(folder),
    workspaceFile: writeJson(path.join(folder, 'test.code-workspace'), { folders }),
    suite: fileURLToPath(new URL('suite/index.cjs', import.meta.url)),
  });
}

function quit(message) {
  console.error(message);
  process.exit(2);
}
