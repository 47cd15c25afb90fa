import { isTestFile } from '../../source/paths';

/** What a file's code is for. `once` is a migration or a seed; a `command` is run by hand, at start-up or as a one-off job. */
export type Purpose = 'serving' | 'command' | 'once' | 'test' | 'browser';

const ONE_OFF =
  /(?:^|[/._-])(?:migrations?|seeds?|seeders?|seeding|backfill|one-?[oO]ffs?)(?:[/._-]|$)|\/\d{12,}[-_]|[a-z](?:Seed(?:er|s)?|Migration)\./;
/** Not `commands`, which in many applications serve requests. */
const COMMAND =
  /(?:^|\/)(?:scripts?|bin|cli|console)\/|(?:^|[/.-])(?:cli|script)\.[cm]?ts$|(?:^|\/)(?:setup|install|bootstrap)(?:[-.][\w.-]+)?\.[cm]?ts$/;

export function purposeOf(relativePath: string, text: string): Purpose {
  if (isTestFile(relativePath)) return 'test';
  if (/^['"]use client['"]/.test(text)) return 'browser';
  if (ONE_OFF.test(relativePath) || isOneOffClass(text)) return 'once';
  return COMMAND.test(relativePath) || text.startsWith('#!') ? 'command' : 'serving';
}

function isOneOffClass(text: string): boolean {
  // A search that starts at a capital is quicker.
  const mayBe = text.includes('Migration') || text.includes('Seeder');
  return mayBe && /\b(?:implements MigrationInterface|extends (?:Migration|Seeder))\b/.test(text);
}

/** A function that seeds or migrates, by its name. */
export function runsOnce(name: string): boolean {
  return /(?:^|\.)(?:seed|migrate|backfill)(?![a-z])/.test(name);
}

/** Whether the cost and the races of such code matter. */
export function serves(purpose: Purpose): boolean {
  return purpose === 'serving' || purpose === 'command';
}
