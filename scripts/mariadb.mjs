// A throwaway MariaDB on loopback, from the system's packages (Debian: mariadb-server-core, mariadb-client-core).
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { freePort, unprivilegedUser, waitForOutput } from './servers.mjs';

function findProgram(name) {
  const folders = [...(process.env.PATH ?? '').split(path.delimiter), '/usr/sbin'];
  return folders.map((folder) => path.join(folder, name)).find((file) => existsSync(file));
}

export function hasMariadb() {
  return ['mariadbd', 'mariadb-install-db'].every(findProgram);
}

/** Starts a server with one empty database. */
export async function startMariadb() {
  if (!hasMariadb()) throw new Error('MariaDB is not installed: mariadbd or mariadb-install-db is missing.');
  const folder = mkdtempSync(path.join(tmpdir(), 'ormlens-mariadb-'));
  const user = unprivilegedUser();
  if (user) chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder, env: { ...process.env, TMPDIR: folder } };
  const common = ['--no-defaults', `--datadir=${folder}/data`, '--innodb-log-file-size=8M'];
  execFileSync(findProgram('mariadb-install-db'), [...common, '--skip-test-db'], {
    ...options,
    stdio: 'pipe',
  });
  writeFileSync(
    `${folder}/init.sql`,
    "create database app;\ncreate user app@'127.0.0.1';\ngrant all on app.* to app@'127.0.0.1';\n",
  );
  const port = await freePort();
  const flags = [
    '--bind-address=127.0.0.1',
    `--port=${port}`,
    '--skip-name-resolve',
    `--socket=${folder}/socket`,
    `--init-file=${folder}/init.sql`,
    '--innodb-flush-log-at-trx-commit=0',
  ];
  const server = spawn(findProgram('mariadbd'), [...common, ...flags], {
    ...options,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const kill = () => server.kill('SIGKILL');
  process.once('exit', kill);
  await waitForOutput(server, server.stderr, /ready for connections/);
  return {
    url: `mysql://app@127.0.0.1:${port}/app`,
    async stop() {
      process.off('exit', kill);
      if (kill()) await once(server, 'exit');
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
