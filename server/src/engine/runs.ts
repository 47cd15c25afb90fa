import type { Finding, Notice } from '../findings/finding';
import { byPosition } from '../findings/order';
import { analyseRuns } from '../test-runs/analysis';
import type { Evidence } from '../test-runs/evidence';
import { hashLines } from '../test-runs/line-hashes';
import { readManifest, writeManifest } from '../test-runs/run-folder';
import { RunLines } from '../test-runs/run-lines';
import { finishedRuns, RUNS_FOLDER } from '../test-runs/run-store';
import { filesOf, type RunSummary } from '../test-runs/summary';
import { runtimeRules } from '../rules/runtime/index';
import type { RunContext } from '../rules/runtime/runtime-rule';
import { findProjectRoot } from '../source/project-root';
import type { Workspace } from './workspace';

export { RUNS_FOLDER };

export interface Measured {
  summary: RunSummary;
  /** At the lines that the code had then, and before config and disable comments have had their say. */
  findings: Finding[];
  notices: Notice[];
}

export interface MeasuredRun extends Measured {
  /** In milliseconds since 1970. */
  finishedAt: number;
}

/** The last finished runs stored in `folder`/.ormlens, the latest first. */
export async function readLatestRuns(
  folder: string,
  workspace: Workspace,
  count = 2,
): Promise<MeasuredRun[]> {
  const read = async (run: string): Promise<MeasuredRun> => ({
    ...(await readRuns([run], workspace, findProjectRoot(folder, folder))),
    finishedAt: readManifest(run)?.finishedAt ?? 0,
  });
  return Promise.all(finishedRuns(folder).slice(0, count).map(read));
}

/** Several runs, such as the shards of a CI job, as one. */
export async function readRuns(
  runs: string[],
  workspace: Workspace,
  root = workspace.root,
): Promise<Measured> {
  return measure(await analyseRuns(runs, root, workspace.configFor), workspace);
}

/** Reads a run whose command has just ended, and marks it as finished. */
export async function finishRun(run: string, workspace: Workspace): Promise<Measured> {
  const evidence = await analyseRuns([run], workspace.root, workspace.configFor);
  const { summary } = evidence;
  const hash = (file: string): unknown =>
    summary.lineHashes.set(file, hashLines(workspace.text(file)?.text ?? ''));
  filesOf(summary).forEach(hash);
  const measured = measure(evidence, workspace);
  for (const { file } of measured.findings) if (!summary.lineHashes.has(file)) hash(file);
  writeManifest(run, workspace.root, summary.lineHashes);
  return measured;
}

function measure(evidence: Evidence, workspace: Workspace): Measured {
  const { summary } = evidence;
  const context: RunContext = {
    lines: new RunLines(summary.lineHashes, (file) => workspace.text(file)),
    configFor: workspace.configFor,
    graph: () => workspace.graph(),
    locate: (span) => workspace.locate(span),
  };
  const findings = runtimeRules
    .flatMap(({ id, check }) =>
      check(evidence, context).map((finding) => ({ ...finding, rule: id, fixes: [] })),
    )
    .sort(byPosition);
  const changed = [...new Set(findings.map(({ file }) => file))]
    .filter((file) => context.lines.hasChanged(file))
    .map((file) => ({ file, message: 'changed since the run, so its lines may have moved.' }));
  return { summary, findings, notices: [...evidence.notices, ...changed] };
}
