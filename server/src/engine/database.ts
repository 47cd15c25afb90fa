import type { Catalog } from '../database/catalog';
import { qualified, quoteAll } from '../database/names';
import { countRepeats, repeatsSql } from '../database/repeats';
import type { Query } from '../database/session';
import type { Finding, Notice } from '../findings/finding';
import { groupBy } from '../findings/group-by';
import { compare, type Setup } from '../rules/database/compare';
import { databaseRules } from '../rules/database/index';
import { isSettled, judgeKeying } from '../rules/database/index-by-not-unique';
import { questionOf } from '../rules/database/keyings';
import { isExpected } from '../rules/database/schema-drift';
import { selectEntities, type Selection } from '../rules/database/selection';
import type { Problem } from '../rules/rule';
import type { RuleInfo } from '../rules/rule-info';
import { declaredKeyings, INDEX_BY, type Keying } from '../rules/support/index-by';
import type { CheckResult } from './check-result';
import { toFinding } from './findings';
import type { Workspace } from './workspace';

export interface DatabaseResult extends Omit<CheckResult, 'unresolved'> {
  summary: CheckResult['summary'] & { tables: number };
}

export type DatabaseCheck = (catalog: Catalog, query: Query) => Promise<DatabaseResult>;

/** Reads the sources now, so that no transaction stays open meanwhile, and gives the check itself. */
export function prepareDatabaseCheck(
  workspace: Workspace,
  reported: (file: string) => boolean,
): DatabaseCheck {
  const graph = workspace.graph();
  const { compared, skipped } = selectEntities(graph, reported);
  const leftOut = new Set(skipped.map(({ entity }) => entity));
  const keyings = [...declaredKeyings(graph), ...workspace.keyings(reported)].filter(
    ({ entity, field }) => reported(field.span.file) && !leftOut.has(entity),
  );
  // Several findings may share a span, as a column's type and its nullability do.
  const place = (rule: RuleInfo, problems: Iterable<Problem>): Finding[] =>
    [...groupBy(problems, ({ span, message }) => [span.file, span.start, message].join('\0')).values()]
      .flatMap(([problem]) => toFinding(rule, problem, (span) => workspace.locate(span)) ?? [])
      .filter(({ file }) => reported(file));

  return async (catalog, query) => {
    const setup = compare(graph, catalog, compared);
    const { tables } = setup.comparison;
    return {
      findings: [
        ...databaseRules.flatMap((rule) => place(rule, rule.check(setup.comparison))),
        ...place(INDEX_BY, await judgeKeyings(keyings, setup, query)),
      ],
      notices: noticesOn(skipped, setup),
      summary: {
        files: workspace.files().filter(reported).length,
        entities: compared.length,
        relations: new Set(compared.flatMap(({ relations }) => relations.map(({ span }) => span))).size,
        unresolved: skipped.filter(({ entity }) => !entity.table && entity.kind === 'table').length,
        tables: new Set(tables.flatMap(({ found }) => found ?? [])).size,
      },
    };
  };
}

/** Counts once for each key, however many places use it. */
async function judgeKeyings(keyings: Keying[], setup: Setup, query: Query): Promise<Problem[]> {
  const open = keyings.flatMap((keying) => {
    const question = questionOf(keying, setup);
    return question && !isSettled(keying, question) ? [{ keying, question }] : [];
  });
  const problems: Problem[] = [];
  for (const [sql, alike] of groupBy(open, ({ question }) => repeatsSql(question))) {
    const repeats = await countRepeats(query, sql);
    problems.push(...alike.flatMap(({ keying, question }) => judgeKeying(keying, question, repeats) ?? []));
  }
  return problems;
}

function noticesOn(skipped: Selection['skipped'], { assumed, comparison }: Setup): Notice[] {
  const absent = comparison.tables.filter((table) => !table.found && !isExpected(table));
  const gaps = [
    ...skipped.map(({ entity, reason }) => ({ name: entity.name, reason })),
    ...absent.map((table) => ({
      name: qualified(table),
      reason: 'not in the database, and perhaps not meant to be',
    })),
  ];
  const messages = [...groupBy(gaps, ({ reason }) => reason)].map(([reason, all]) => {
    const names = all.slice(0, 3).map(({ name }) => name);
    return `not compared, as ${reason}: ${names.join(', ')}${all.length > 3 ? ` and ${all.length - 3} more` : ''}.`;
  });
  if (assumed.size > 0)
    messages.push(
      `the tables are not on the search path, so they were taken from ${quoteAll([...assumed])}. Choose a schema with ?schema=NAME in the URL.`,
    );
  return messages.map((message) => ({ message }));
}
