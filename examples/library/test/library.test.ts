import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { titlesAt } from '../src/catalogue';
import { database } from '../src/database';
import { Book } from '../src/entities/book';
import { Branch } from '../src/entities/branch';
import { Loan } from '../src/entities/loan';
import { Member } from '../src/entities/member';
import { overdueReminders } from '../src/reminders';

const TITLES = ['Middlemarch', 'Middlemarch', 'Persuasion', 'Kim', 'Villette', 'Nostromo'];
const NAMES = ['ada', 'ben', 'cleo', 'dev', 'esme', 'finn'];

describe('library', () => {
  before(async () => {
    await database.initialize();
    await database.synchronize(true);
    const { manager } = database;
    const branch = await manager.save(Branch, { name: 'Central' });
    for (const [index, title] of TITLES.entries()) {
      const book = await manager.save(Book, { barcode: `C-${index}`, title, branch });
      const member = await manager.save(Member, { email: `${NAMES[index]}@example.org` });
      await manager.save(Loan, { book, member, dueAt: new Date(2030, index, 1) });
    }
  });
  after(() => database.destroy());

  it('reminds the members whose loans are overdue', async () => {
    assert.deepEqual(await overdueReminders(new Date(2030, 1, 15)), [
      { to: 'ada@example.org', overdue: 1 },
      { to: 'ben@example.org', overdue: 1 },
    ]);
  });

  it('lists each title of a branch once', async () => {
    assert.deepEqual(await titlesAt('Central'), ['Kim', 'Middlemarch', 'Nostromo', 'Persuasion', 'Villette']);
  });
});
