import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const common = { bundle: true, outdir: 'dist', logLevel: 'warning' };
const node = { ...common, platform: 'node', target: 'node20', mainFields: ['module', 'main'] };
const present = (entries) =>
  Object.fromEntries(Object.entries(entries).filter(([, file]) => existsSync(file)));

await Promise.all([
  build({
    ...node,
    entryPoints: present({
      cli: 'server/src/cli/main.ts',
      extension: 'client/src/extension.ts',
      collector: 'server/src/collector/preload.ts',
      testing: 'server/src/collector/testing.ts',
    }),
    external: ['vscode', 'pg-native'],
  }),
  build({ ...common, entryPoints: present({ diagram: 'client/src/diagram/webview/main.ts' }) }),
]);
