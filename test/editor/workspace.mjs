import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { install, ROOT } from '../../scripts/npm.mjs';

const SETTINGS = {
  'chat.disableAIFeatures': true,
  'editor.minimap.enabled': false,
  'extensions.ignoreRecommendations': true,
  'files.autoSave': 'off',
  'files.refactoring.autoSave': false,
  'git.enabled': false,
  'remote.autoForwardPorts': false,
  'security.workspace.trust.startupPrompt': 'never',
  'telemetry.telemetryLevel': 'off',
  'typescript.disableAutomaticTypeAcquisition': true,
  'window.dialogStyle': 'custom',
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
};

/** Copies the freight application to `folder`, with the real TypeORM and compiled for its test. */
export function createApplication(folder) {
  cpSync(new URL('fixtures/freight', import.meta.url), folder, { recursive: true });
  const modules = path.join(folder, 'node_modules');
  mkdirSync(path.join(modules, '@types'), { recursive: true });
  symlinkSync(
    path.join(install('test/stacks/typeorm-1'), 'node_modules/typeorm'),
    path.join(modules, 'typeorm'),
    'junction',
  );
  symlinkSync(path.join(ROOT, 'node_modules/@types/node'), path.join(modules, '@types/node'), 'junction');
  execFileSync(process.execPath, [path.join(ROOT, 'node_modules/typescript/bin/tsc'), '--noCheck'], {
    cwd: folder,
    stdio: 'inherit',
  });
  return folder;
}

/** A fresh editor profile in `folder`, as the flags that select it. */
export function createProfile(folder) {
  writeJson(path.join(folder, 'data/User/settings.json'), SETTINGS);
  return ['--user-data-dir', path.join(folder, 'data'), '--extensions-dir', path.join(folder, 'extensions')];
}

export function writeJson(file, value) {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, JSON.stringify(value));
  return file;
}
