// npm run bench -- [FOLDER...] [--only cold,scale,editor] [--runs 5] [--edits 5000] [--no-eslint]
import { existsSync } from 'node:fs';
import { cpus } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { compareColdStarts, compareSizes } from './cold.mjs';
import { measureEdits } from './editor.mjs';
import { withGeneratedProject } from './generate.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string' },
    runs: { type: 'string', default: '5' },
    edits: { type: 'string', default: '5000' },
    'no-eslint': { type: 'boolean' },
  },
});
// npm runs a script in the package's folder, and tells where the user stood.
const folders = positionals.map((folder) => path.resolve(process.env.INIT_CWD ?? '.', folder));
const missing = folders.find((folder) => !existsSync(folder));
if (missing) {
  console.error(`There is no folder at ${missing}.`);
  process.exit(2);
}
const parts = values.only?.split(',') ?? (folders.length > 0 ? ['cold'] : ['cold', 'scale', 'editor']);
const options = { runs: Number(values.runs), eslint: !values['no-eslint'] };

console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}`);
if (parts.includes('cold')) {
  for (const folder of folders) compareColdStarts(folder, folder, options);
  if (folders.length === 0) {
    await withGeneratedProject(300, ({ root }) => compareColdStarts('A generated project', root, options));
  }
}
if (parts.includes('scale')) {
  await withGeneratedProject(500, (small) =>
    withGeneratedProject(5000, (large) => compareSizes(small, large, options)),
  );
}
if (parts.includes('editor')) {
  await withGeneratedProject(1000, (project) => measureEdits(project, Number(values.edits)));
}
