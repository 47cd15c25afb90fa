import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';

export async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** Database servers refuse to run as root. Absent for anyone else. */
export function unprivilegedUser() {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag) => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
  return { uid: id('-u'), gid: id('-g') };
}

/** Resolves with the match, or rejects with all that the process said if it ends first. */
export function waitForOutput(child, stream, pattern) {
  return new Promise((resolve, reject) => {
    let said = '';
    const listen = (chunk) => {
      const match = pattern.exec((said += chunk));
      if (!match) return;
      stream.off('data', listen).resume();
      resolve(match);
    };
    stream.on('data', listen);
    child.once('error', reject).once('exit', () => reject(new Error(`${child.spawnfile} ended:\n${said}`)));
  });
}
