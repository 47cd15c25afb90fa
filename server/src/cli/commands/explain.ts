import { didYouMean } from '../../findings/nearest-name';
import { compareText } from '../../findings/order';
import { UserError } from '../../findings/user-error';
import { catalog } from '../../rules/catalog';
import { readPage } from '../../rules/pages';

export function explain(rule: string | undefined): void {
  if (rule === undefined) {
    for (const { id, severity, summary } of [...catalog.values()].sort((a, b) => compareText(a.id, b.id)))
      process.stdout.write(`${id.padEnd(30)}${severity.padEnd(9)}${summary}\n`);
  } else if (catalog.has(rule)) {
    process.stdout.write(readPage(rule));
  } else {
    throw new UserError(`There is no rule called "${rule}". ${didYouMean(rule, [...catalog.keys()])}`);
  }
}
