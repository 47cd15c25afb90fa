import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { UserError } from '../findings/user-error';
import { printable } from '../formats/report';
import { isSourceFile } from '../source/paths';

export function note(message: string): void {
  process.stderr.write(`ormlens: ${printable(message.trim())}\n`);
}

/** What a slip such as `--output src/app.ts`, or a shell's glob after `--output`, would destroy. */
function isInput(file: string): boolean {
  const isSetting = /^(?:ormlens\.(?:config|baseline)|package|tsconfig)\.json$/.test(path.basename(file));
  // By its extension alone, so that a declaration file counts too.
  return isSetting || isSourceFile(path.extname(file));
}

/** Writes a command's result to the file of `--output`, or else to stdout. */
export function write(text: string, output: string | undefined): void {
  if (output === undefined) return void process.stdout.write(text);
  if (isInput(output))
    throw new UserError(`--output ${output} names a file that ORM Lens reads. Choose another.`);
  try {
    mkdirSync(path.dirname(output), { recursive: true });
    writeFileSync(output, text);
  } catch (error) {
    throw new UserError(`${output} cannot be written (${(error as NodeJS.ErrnoException).code}).`);
  }
}

export function wantsColor(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR !== undefined) return !/^(?:0|false)$/.test(FORCE_COLOR);
  return process.stdout.isTTY === true && TERM !== 'dumb';
}
