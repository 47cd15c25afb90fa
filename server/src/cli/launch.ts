#!/usr/bin/env node
// dist/cli.js. Compiling the program and TypeScript takes as long as checking a small project, so V8's
// compiled code is kept beside them, where only those who could change the code itself can write.
import { readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { decode } from '../source/encoding';

const WRAPPER = '(function (module, exports, require, __filename, __dirname) {';

/** A cache holds what its first run compiled, and `check` is the command whose start matters most. */
const USE = process.argv[2] === 'check' ? 'check' : 'other';

// A check is over before deep inlining pays. With less, V8's optimised code is ready sooner.
if (USE === 'check') setFlagsFromString('--max-inlined-bytecode-size-cumulative=100');

const loaded = new Map<string, unknown>();

function load(id: string): unknown {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- stands in for a module's own require
  if (!id.startsWith('./')) return require(id);
  if (!loaded.has(id)) loaded.set(id, runBundle(path.join(__dirname, id)));
  return loaded.get(id);
}

function runBundle(filename: string): unknown {
  const cacheFile = `${filename}.${Math.trunc(statSync(filename).mtimeMs)}-${process.versions.v8}-${USE}.cache`;
  const cachedData = attempt(() => readFileSync(cacheFile));
  const script = new Script(`${WRAPPER}${decode(readFileSync(filename)).text}\n})`, { filename, cachedData });
  // At the end, so that the functions that were compiled on their first call are kept too.
  if (!cachedData || script.cachedDataRejected) process.once('exit', () => save(script, cacheFile));
  const module = { exports: {} };
  const run = script.runInThisContext() as (...args: unknown[]) => void;
  run(module, module.exports, load, filename, __dirname);
  return module.exports;
}

function save(script: Script, cacheFile: string): void {
  const draft = `${cacheFile}.${process.pid}.cache`;
  attempt(() => {
    writeFileSync(draft, script.createCachedData());
    renameSync(draft, cacheFile);
  });
  attempt(() => rmSync(draft, { force: true }));
}

/** The cache is optional: the folder may be read-only. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

load('./main.js');
