import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { ormlens } from '../support/cli';
import { nodeFor, scratchIn, stackFolder } from '../support/stacks';

export function fixture(name) {
  return readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');
}

export function tool(file, stack = 'runners') {
  return path.join(stackFolder(stack), 'node_modules', file);
}

/** The line of a text that ends in `// @mark`. */
export function lineOf(text, mark) {
  const line = text.split('\n').findIndex((each) => each.endsWith(`// @${mark}`)) + 1;
  if (line === 0) throw new Error(`No line is marked ${mark}.`);
  return line;
}

/** A project that can load a stack's packages, in a folder with a space in its name. */
export function appIn(stack, files, env = {}) {
  const all = Object.entries({ 'package.json': { name: 'app' }, ...files });
  const scratch = scratchIn(stack, Object.fromEntries(all.map(([name, text]) => [`my app/${name}`, text])));
  onTestFinished(scratch.remove);
  const cwd = path.join(scratch.root, 'my app');
  // Vitest's own variables would tell the runners under test that they are its workers.
  const own = Object.keys(process.env).filter((name) => /^(?:VITEST|TEST$|NODE_ENV$)/.test(name));
  const clean = Object.fromEntries(own.map((name) => [name, undefined]));
  const cli = (args, more = {}) => ormlens(args, { cwd, env: { ...clean, ...env, ...more } });
  return {
    cwd,
    cli,
    /** Runs Node with these arguments under the collector. */
    run: (args, more = {}, node = nodeFor(stack)) =>
      cli(['run', '--format', 'json', '--', node, ...args], more),
    /** All that the runs have stored. */
    stored: () =>
      readdirSync(path.join(cwd, '.ormlens'), { recursive: true, encoding: 'utf8' })
        .filter((name) => /\.jsonl?$/.test(name))
        .map((name) => readFileSync(path.join(cwd, '.ormlens', name), 'utf8'))
        .join(''),
  };
}
