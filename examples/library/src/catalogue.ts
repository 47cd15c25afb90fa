import { database } from './database';
import { Branch } from './entities/branch';

/** The titles that a branch has, each once. */
export async function titlesAt(name: string): Promise<string[]> {
  const branch = await database
    .getRepository(Branch)
    .findOneOrFail({ where: { name }, relations: { books: true } });
  return [...new Set(branch.books.map((book) => book.title))].sort();
}
