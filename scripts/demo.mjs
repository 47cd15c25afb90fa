// Checks the example application, runs its tests under the collector, and makes sure of what both found.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import path from 'node:path';
import { install, ROOT } from './npm.mjs';
import { startPostgres } from './postgres.mjs';

const cwd = install('examples/library');

function ormlens(args, options) {
  return spawnSync(process.execPath, [path.join(ROOT, 'dist/cli.js'), ...args], { cwd, ...options });
}

function show(args, env) {
  console.log(`\n$ ormlens ${args.join(' ')}\n`);
  ormlens(args, { stdio: 'inherit', env: { ...process.env, ...env } });
}

function missingFrom(command, rules) {
  const { stdout, status } = ormlens([command, '--format', 'json'], { encoding: 'utf8' });
  const found = status === 1 ? JSON.parse(stdout).findings.map(({ rule }) => rule) : [];
  return rules.filter((rule) => !found.includes(rule));
}

// An earlier run must not stand in for this one.
rmSync(path.join(cwd, '.ormlens'), { recursive: true, force: true });
show(['check']);
const postgres = await startPostgres();
try {
  show(['run', '--', 'npm', 'test'], { DATABASE_URL: postgres.url });
} finally {
  await postgres.stop();
}

const missing = [
  ...missingFrom('check', ['inverse-mismatch', 'index-by-not-unique', 'collection-array-initializer']),
  ...missingFrom('report', ['n-plus-one']),
];
if (missing.length > 0) {
  console.error(`\nThe demo should have found ${missing.join(', ')}.`);
  process.exitCode = 1;
} else {
  console.log('\nThe errors above are the faults that examples/library was written with.');
}
