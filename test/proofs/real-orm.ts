import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import ts from 'typescript';
import { withImports } from '../support/imports';
import { newDatabase } from '../support/postgres';
import { COMPILER_OPTIONS, project } from '../support/project';
import { nodeFor, scratchIn } from '../support/stacks';
import { presetOf } from './stacks';

// A mapping is `{ source, options?, compilerOptions?, config?, trial? }`. What its source exports is registered with the ORM.
// `options` is the text of further options for the ORM. `trial` runs in the ORM's process, so it sees only its argument.

const MAIN = fileURLToPath(new URL('process/main.cjs', import.meta.url));

/** The one text that both the ORM and the checker are given. */
function textOf(stack, { source, options = '', compilerOptions }) {
  const isStandard = compilerOptions?.experimentalDecorators === false;
  // MikroORM 7 reads reflected types only when it is told to.
  const reflects = stack === 'mikro-orm-7' && !isStandard;
  const provider = reflects
    ? `import { ReflectMetadataProvider } from '@mikro-orm/decorators/legacy';\n`
    : '';
  const text = `${provider}${source}\nexport const options = { ${reflects ? 'metadataProvider: ReflectMetadataProvider, ' : ''}${options} };\n`;
  return withImports(presetOf(stack), text).replace('decorators/legacy', isStandard ? 'decorators/es' : '$&');
}

function compile(stack, mapping) {
  const compilerOptions = { ...COMPILER_OPTIONS, ...mapping.compilerOptions, module: 'commonjs' };
  const { outputText } = ts.transpileModule(textOf(stack, mapping), { compilerOptions });
  // A class that is declared further down reflects as undefined, as it does across a circular import.
  return `${outputText.replace(/^let /gm, 'var ')}\nexports.trial = ${mapping.trial};`;
}

/** Runs mappings in one process on a new database. Each gives `{ value }`, or `{ stage, error }`. */
export async function runInOrm(stack, mappings, { describes = false } = {}) {
  const jobs = mappings.map((_, at) => ({ file: `mapping-${at}.js`, describes }));
  const scratch = scratchIn(stack, {
    'jobs.json': { orm: stack.replace(/-[\d.]+$/, ''), url: await newDatabase(), jobs },
    ...Object.fromEntries(jobs.map(({ file }, at) => [file, compile(stack, mappings[at])])),
  });
  try {
    await promisify(execFile)(nodeFor(stack), [MAIN, scratch.root], { maxBuffer: Infinity });
    return JSON.parse(readFileSync(`${scratch.root}/outcomes.json`, 'utf8'));
  } finally {
    scratch.remove();
  }
}

export function workspaceOf(stack, mapping) {
  const { compilerOptions, config } = mapping;
  return project({ 'src/app.ts': textOf(stack, mapping) }, { orm: presetOf(stack), compilerOptions, config })
    .workspace;
}

/** The errors and warnings of a workspace, each as `severity rule: message`. */
export function complaintsOf(workspace) {
  return workspace
    .check()
    .findings.filter(({ severity }) => severity !== 'info')
    .map(({ severity, rule, message }) => `${severity} ${rule}: ${message}`);
}
