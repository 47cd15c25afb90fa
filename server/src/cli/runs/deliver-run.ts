import type { Measured } from '../../engine/runs';
import type { Workspace } from '../../engine/workspace';
import { plural } from '../../findings/plural';
import { applyPolicy } from '../../policy/policy';
import { filesOf } from '../../test-runs/summary';
import { normalizePath } from '../../source/paths';
import { deliver, type OutputOptions } from '../deliver';
import { formatHeaviest } from './heaviest';

const NO_QUERIES =
  'No queries were recorded. Likely reasons: the tests mock the database or never reached it; the driver is not ' +
  'pg, mysql2 or better-sqlite3, or is bundled into the code; the tests run in a container, in Bun or Deno, or ' +
  'against a server that was started elsewhere; a script replaces NODE_OPTIONS; or a cached result was replayed.';

export function deliverRun(
  { summary, findings, notices }: Measured,
  workspace: Workspace,
  options: OutputOptions,
): number {
  const { queries, tests } = summary;
  const files = filesOf(summary);
  return deliver(
    {
      section: 'run',
      root: workspace.root,
      findings: applyPolicy(workspace, findings),
      notices,
      summary: { tests: tests.length, queries },
      scope: `${plural(queries, 'query', 'queries')}${tests.length > 0 ? ` from ${plural(tests.length, 'test')}` : ''}`,
      nothingToCheck: queries === 0 ? NO_QUERIES : undefined,
      details: options.quiet ? undefined : (colors) => formatHeaviest(summary, normalizePath('.'), colors),
      covers: (file) => files.has(file) || findings.some((finding) => finding.file === file),
      text: (file) => workspace.text(file),
    },
    options,
  );
}
