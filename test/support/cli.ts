import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

/** Runs the built CLI to its end. `json` is stdout, parsed. */
export function ormlens(args, { cwd, env = {}, node = process.execPath } = {}) {
  const { status, stdout, stderr } = spawnSync(node, [CLI, ...args], {
    cwd,
    env: { ...process.env, NO_COLOR: '1', ...env },
    encoding: 'utf8',
    maxBuffer: Infinity,
    // A blocked test cannot time out by itself.
    timeout: 240_000,
  });
  return {
    status,
    stdout,
    stderr,
    get json() {
      return JSON.parse(stdout);
    },
  };
}
