import { existsSync, rmSync } from 'node:fs';
import { finishRun } from '../../engine/runs';
import { UserError } from '../../findings/user-error';
import { createRun, pruneRuns, RUNS_FOLDER } from '../../test-runs/run-store';
import type { OutputOptions } from '../deliver';
import { note } from '../output';
import { deliverRun } from '../runs/deliver-run';
import { withCollector } from '../runs/environment';
import { endLike, launch } from '../runs/launch';
import { openCurrentPackage } from '../runs/project';

export async function run(command: string[], options: OutputOptions): Promise<number> {
  const { folder, workspace } = openCurrentPackage();
  const runFolder = createRun(folder);
  const isStdoutTaken = options.format !== 'pretty' && options.output === undefined;
  const ending = await withCollector(runFolder, workspace.root, (env) =>
    launch(command, env, isStdoutTaken ? process.stderr.fd : 'inherit'),
  ).catch((error: unknown) => {
    rmSync(runFolder, { recursive: true, force: true });
    throw error;
  });
  endLike(ending);
  try {
    if (!existsSync(runFolder))
      throw new UserError(`The command removed ${RUNS_FOLDER}, and its queries with it.`);
    const measured = await finishRun(runFolder, workspace);
    pruneRuns(folder);
    const exitCode = deliverRun(measured, workspace, options);
    return ending.code || exitCode;
  } catch (error) {
    // The command's failure matters more than the report's.
    if (ending.code === 0 || !(error instanceof UserError)) throw error;
    note(error.message);
    return ending.code;
  }
}
