// From what the engine found in each project to the one outcome that a command prints.
import type { Workspace } from '../engine/workspace';
import type { Finding, Notice } from '../findings/finding';
import { applyPolicy } from '../policy/policy';
import type { Outcome } from './deliver';
import type { Project } from './projects';

interface Result<Count extends string> {
  findings: Finding[];
  notices: Notice[];
  summary: Record<Count, number>;
}

/** The findings that a workspace's config and disable comments leave. */
export function underPolicy(workspace: Workspace, findings: Finding[], checkedFiles?: string[]): Finding[] {
  const { configFor } = workspace;
  return applyPolicy(findings, { configFor, text: (file) => workspace.text(file) }, checkedFiles);
}

/** Takes a result for each project. */
export function combine<Count extends string>(
  projects: [Project, ...Project[]],
  results: Result<Count>[],
): Result<Count> & Pick<Outcome, 'root' | 'covers' | 'text'> {
  const [{ workspace }] = projects;
  const summary = {} as Record<Count, number>;
  for (const result of results)
    for (const name of Object.keys(result.summary) as Count[])
      summary[name] = (summary[name] ?? 0) + result.summary[name];
  return {
    root: workspace.root,
    findings: results.flatMap(({ findings }) => findings),
    notices: results.flatMap(({ notices }) => notices),
    summary,
    covers: (file) => projects.some(({ covers }) => covers(file)),
    text: (file) => workspace.text(file),
  };
}
