import { database } from './database';
import { Member } from './entities/member';

export interface Reminder {
  to: string;
  overdue: number;
}

/** One reminder for each member who has kept a book too long. */
export async function overdueReminders(today: Date): Promise<Reminder[]> {
  const members = await database.getRepository(Member).find({ order: { email: 'ASC' } });
  const reminders: Reminder[] = [];
  for (const member of members) {
    const loans = await member.loans;
    const overdue = loans.filter((loan) => loan.dueAt < today).length;
    if (overdue > 0) reminders.push({ to: member.email, overdue });
  }
  return reminders;
}
