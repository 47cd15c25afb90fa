import { Command, CommanderError } from 'commander';
import { version } from '../../../package.json';
import { UserError } from '../findings/user-error';
import { registerCommands } from './commands';
import { note } from './output';

// A reader such as `head` may leave before the output ends.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const program = new Command('ormlens')
  .description(
    'Finds broken entity mappings and N+1 queries in TypeORM, MikroORM and sequelize-typescript projects.',
  )
  .version(version)
  .enablePositionalOptions()
  .exitOverride()
  .configureOutput({ outputError: (text) => note(text.replace(/^error: /, '')) });
registerCommands(program);

program.parseAsync().catch((error: unknown) => {
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
  if (error instanceof UserError) note(error.message);
  else if (!(error instanceof CommanderError)) console.error('ormlens: failed by a fault of its own.', error);
});
