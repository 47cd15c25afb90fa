import type { Finding } from '../findings/finding';
import type { RunSummary } from '../queries/summary';
import type { Workspace } from './workspace';

export interface MeasuredRun {
  summary: RunSummary;
  /** At the lines that the code had then, and before config and disable comments have had their say. */
  findings: Finding[];
}

/** The last two finished runs stored in `folder`/.ormlens, the latest first. */
export async function readLatestRuns(folder: string, workspace: Workspace): Promise<MeasuredRun[]> {
  throw new Error(`Not written yet: ${folder} ${await Promise.resolve(workspace.root)}`);
}
