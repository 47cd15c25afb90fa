import { once } from 'node:events';
import { constants } from 'node:os';
import { isatty } from 'node:tty';
import spawn from 'cross-spawn';
import { UserError } from '../../findings/user-error';

export interface Ending {
  code: number;
  signal?: NodeJS.Signals;
}

const PASSED_SIGNALS: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'];

/** Runs the user's command to its end, and hands it the signals that this process gets meanwhile. */
export async function launch(
  [program = '', ...args]: string[],
  env: NodeJS.ProcessEnv,
  stdout: 'inherit' | number,
): Promise<Ending> {
  if (program === '')
    throw new UserError('The command is empty. Name one after --, as in: ormlens run -- npm test');
  const child = spawn(program, args, { env, stdio: ['inherit', stdout, 'inherit'] });
  const pass = (signal: NodeJS.Signals): void => {
    // A terminal has sent its Ctrl+C to the command as well, and many runners abort on a second one.
    const isFromKeyboard = (signal === 'SIGINT' || signal === 'SIGQUIT') && [0, 1, 2].some(isatty);
    if (!isFromKeyboard) child.kill(signal);
  };
  for (const signal of PASSED_SIGNALS) process.on(signal, pass);
  try {
    const [code, signal] = (await once(child, 'exit')) as [number, null] | [null, NodeJS.Signals];
    return signal === null ? { code } : { code: 128 + constants.signals[signal], signal };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new UserError(
      code === 'ENOENT' ? `There is no command called ${program}.` : `${program} cannot be run (${code}).`,
    );
  } finally {
    for (const signal of PASSED_SIGNALS) process.off(signal, pass);
  }
}

/** Once the report is out, dies as the command did, so that a shell or CI runner sees the same. */
export function endLike({ signal }: Ending): void {
  if (signal && [...PASSED_SIGNALS, 'SIGKILL'].includes(signal))
    process.once('exit', () => process.kill(process.pid, signal));
}
