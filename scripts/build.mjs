import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import typescript from 'typescript';
import { licenceNotices } from './licence-notices.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

// What dist/cli.js kept of an earlier build, and a debug build's maps.
for (const file of existsSync('dist') ? readdirSync('dist') : [])
  if (/\.(?:cache|map)$/.test(file)) rmSync(`dist/${file}`, { force: true });

const sourcemap = process.argv.includes('--sourcemap');
const common = { bundle: true, outdir: 'dist', sourcemap, metafile: true, logLevel: 'warning' };
const node = { ...common, platform: 'node', target: 'node20', mainFields: ['module', 'main'] };

// TypeScript is most of the bytes. In a file of its own, only the commands that parse pay for loading it.
// All importers share one stand-in, since esbuild would copy the 2,000 exports for each of them. It has only
// the members that the source names, since V8 looks up those of a larger object slowly.
const usedMembers = new Set(
  readdirSync('server/src', { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .flatMap(
      (file) =>
        readFileSync(`server/src/${file}`, 'utf8').match(/(?<=\bts\.)\w+|(?<=\{ )\w+(?= \} = ts\b)/g) ?? [],
    ),
);
const standIn = [...usedMembers].filter((name) => name in typescript).map((name) => `${name}: ts.${name}`);
const typescriptApart = {
  name: 'typescript-apart',
  setup(bundler) {
    bundler.onResolve({ filter: /^typescript$/ }, ({ path, namespace }) =>
      namespace === 'apart' ? { path: './typescript.js', external: true } : { path, namespace: 'apart' },
    );
    bundler.onLoad({ filter: /./, namespace: 'apart' }, () => ({
      contents: `const ts = require('typescript'); export default { ${standIn.join(', ')} };`,
    }));
  },
};

const results = await Promise.all([
  build({
    ...node,
    entryPoints: {
      cli: 'server/src/cli/launch.ts',
      main: 'server/src/cli/main.ts',
      extension: 'client/src/extension.ts',
      collector: 'server/src/collector/preload.ts',
      testing: 'server/src/collector/testing.ts',
    },
    external: ['vscode', 'pg-native'],
    plugins: [typescriptApart],
  }),
  build({
    ...node,
    entryPoints: { typescript: createRequire(import.meta.url).resolve('typescript') },
    external: ['source-map-support'],
    minify: true,
  }),
  build({ ...common, entryPoints: { diagram: 'client/src/diagram/webview/main.ts' }, minify: true }),
]);

copyFileSync('server/src/collector/testing.d.ts', 'dist/testing.d.ts');
writeFileSync(
  'dist/THIRD-PARTY-NOTICES.txt',
  licenceNotices(results.flatMap(({ metafile }) => Object.keys(metafile.inputs))),
);
