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
  withOutputOptions(command('run <command...>', 'run tests under the query collector, then report'))
    .usage('[options] -- COMMAND...')
    .passThroughOptions()
    .action(async (words: string[], options: OutputOptions) => {
      finish(await (await import('./commands/run')).run(words, options));
    });
  withOutputOptions(
    command('report [runs...]', 'report the latest run, or several run folders merged'),
  ).action(async (folders: string[], options: OutputOptions) => {
    finish(await (await import('./commands/report')).report(folders, options));
  });
  withOutputOptions(command('db [paths...]', 'compare the mappings with a live PostgreSQL'))
    .option('--url <url>', 'the database (default: DATABASE_URL)')
    .action(async (paths: string[], options: OutputOptions & { url?: string }) => {
      finish(await (await import('./commands/db')).db(paths, options));
    });
  command('diagram [paths...]', 'print the entity graph as Mermaid')
    .option('--focus <entity>', 'only this entity and its neighbours')
    .option('--output <file>', 'write the diagram to a file')
    .action(async (paths: string[], options: { output?: string; focus?: string }) => {
      await (await import('./commands/diagram')).diagram(paths, options);
    });
  command('lsp', 'start the language server')
    .option('--stdio', 'talk over stdin and stdout (the default)')
    .option('--clientProcessId <pid>', 'end when this process does')
    .action(async () => {
      (await import('./commands/lsp')).lsp();
    });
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
