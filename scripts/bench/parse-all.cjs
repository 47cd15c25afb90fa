// The yardstick: read and parse each TypeScript file under the current folder, and keep nothing.
const { readdirSync, readFileSync } = require('node:fs');
const ts = require('typescript');

function parseAll(folder) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const file = `${folder}/${entry.name}`;
    if (entry.isDirectory() && !/^(?:node_modules$|\.)/.test(entry.name)) parseAll(file);
    else if (entry.isFile() && /(?<!\.d)\.(?:[cm]?ts|tsx)$/.test(file)) {
      ts.createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest);
    }
  }
}

parseAll('.');
