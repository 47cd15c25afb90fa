import { parseAddress } from '../../database/address';
import { readCatalog } from '../../database/read-catalog';
import { withSession } from '../../database/session';
import { prepareDatabaseCheck, type DatabaseResult } from '../../engine/database';
import { plural } from '../../findings/plural';
import { UserError } from '../../findings/user-error';
import { printable } from '../../formats/report';
import { applyPolicy } from '../../policy/policy';
import { deliver, type OutputOptions } from '../deliver';
import { combine } from '../outcome';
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
    for (const { check, workspace } of checks) {
      const result = await check(catalog, query);
      all.push({ ...result, findings: applyPolicy(workspace, result.findings) });
    }
    return all;
  });
  const combined = combine(projects, results);
  const { summary } = combined;
  return deliver(
    {
      ...combined,
      section: 'db',
      scope: `${plural(summary.entities, 'entity', 'entities')}, against ${plural(summary.tables, 'table')} of ${printable(address.label)}`,
      nothingToCheck:
        summary.entities === 0 ? `No entities to compare in ${plural(summary.files, 'file')}.` : undefined,
    },
    options,
  );
}
