// From what the engine found in each project to the one outcome that a command prints.
import type { Finding, Notice } from '../findings/finding';
import type { Outcome } from './deliver';
import type { Project } from './projects';

interface Result<Count extends string> {
  findings: Finding[];
  notices: Notice[];
  summary: Record<Count, number>;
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
