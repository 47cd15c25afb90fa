import { parseAddress } from '../../database/address';
import { readCatalog } from '../../database/read-catalog';
import { withSession } from '../../database/session';
import { prepareDatabaseCheck, type DatabaseResult } from '../../engine/database';
import { plural } from '../../findings/plural';
import { UserError } from '../../findings/user-error';
import { printable } from '../../formats/report';
import { applyPolicy } from '../../policy/policy';
import { deliver, type OutputOptions } from '../deliver';
import { openProjects, withProgress } from '../projects';

export async function db(paths: string[], options: OutputOptions & { url?: string }): Promise<number> {
  if (paths.some((path) => path.includes('://')))
    throw new UserError('Give the database with --url, not as a path.');
  const url = options.url ?? process.env.DATABASE_URL;
  if (!url) throw new UserError('No database URL. Give one with --url, or set DATABASE_URL.');
  const address = parseAddress(url);
  const projects = openProjects(paths);
  const checks = withProgress('Reading mappings and query code', () =>
    projects.map((project) => ({
      ...project,
      check: prepareDatabaseCheck(project.workspace, project.covers),
    })),
  );
  const results = await withSession(address, async (query) => {
    const catalog = await readCatalog(query, address.schema);
    const all: DatabaseResult[] = [];
    for (const { check, configFor, workspace } of checks) {
      const result = await check(catalog, query);
      const context = { configFor, text: (file: string) => workspace.text(file) };
      all.push({ ...result, findings: applyPolicy(result.findings, context) });
    }
    return all;
  });
  const summary = { files: 0, entities: 0, relations: 0, unresolved: 0, tables: 0 };
  for (const result of results)
    for (const name of Object.keys(summary) as (keyof typeof summary)[])
      summary[name] += result.summary[name];

  const [{ workspace }] = projects;
  return deliver(
    {
      section: 'db',
      root: workspace.root,
      findings: results.flatMap(({ findings }) => findings),
      notices: results.flatMap(({ notices }) => notices),
      summary,
      scope: `${plural(summary.entities, 'entity', 'entities')}, against ${plural(summary.tables, 'table')} of ${printable(address.label)}`,
      nothingToCheck:
        summary.entities === 0 ? `No entities to compare in ${plural(summary.files, 'file')}.` : undefined,
      covers: (file) => projects.some(({ covers }) => covers(file)),
      text: (file) => workspace.text(file),
    },
    options,
  );
}
