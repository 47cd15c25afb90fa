import { InvalidArgumentError, Option, type Command } from 'commander';
import type { OutputOptions } from './deliver';

/** Declares the commands. Each loads its code when it runs, so that none pays for another's. */
export function registerCommands(program: Command): void {
  const command = (signature: string, description: string): Command =>
    program.command(signature).description(description);
  const finish = (exitCode: number): void => void (process.exitCode = exitCode);

  withOutputOptions(command('check [paths...]', 'check mappings and query code'))
    .option('--fix', 'apply the safe fixes')
    .action(async (paths: string[], options: OutputOptions & { fix?: boolean }) => {
      finish((await import('./commands/check')).check(paths, options));
    });
  //MORE
  command('explain [rule]', "print a rule's page, or list the rules").action(async (rule?: string) => {
    (await import('./commands/explain')).explain(rule);
  });
}

function withOutputOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--format <format>', 'how to print the findings')
        .choices(['pretty', 'json', 'sarif', 'github'])
        .default('pretty'),
    )
    .option('--output <file>', 'write the findings to a file')
    .option('--max-warnings <count>', 'exit with 1 on more warnings than this', toCount)
    .option('--quiet', 'report errors only')
    .option('--verbose', 'print every finding in full, and what was left unresolved')
    .option('--update-baseline', "record today's errors and warnings, so that only new ones are reported")
    .option('--baseline <file>', 'the baseline (default: the nearest ormlens.baseline.json)')
    .option('--no-baseline', 'report what the baseline accepts as well');
}

function toCount(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number, 0 or more.');
  return Number(text);
}
