import { realpathSync, statSync } from 'node:fs';
import { readRuns } from '../../engine/runs';
import { UserError } from '../../findings/user-error';
import { isFinished } from '../../test-runs/run-folder';
import { findRuns, finishedRuns, RUNS_FOLDER } from '../../test-runs/run-store';
import { joinPath, normalizePath } from '../../source/paths';
import type { OutputOptions } from '../deliver';
import { deliverRun } from '../runs/deliver-run';
import { openCurrentPackage } from '../runs/project';

export async function report(folders: string[], options: OutputOptions): Promise<number> {
  const { folder, workspace } = openCurrentPackage();
  const runs = folders.length > 0 ? [...new Set(folders.flatMap(runsAt))] : finishedRuns(folder).slice(0, 1);
  if (runs.length === 0)
    throw new UserError(
      `There is no run in ${joinPath(folder, RUNS_FOLDER)}. Make one with: ormlens run -- npm test`,
    );
  const measured = await readRuns(runs, workspace);
  for (const run of runs)
    if (!isFinished(run))
      measured.notices.push({ file: run, message: 'this run did not finish, so it may lack queries.' });
  return deliverRun(measured, workspace, options);
}

function runsAt(given: string): string[] {
  if (!statSync(given, { throwIfNoEntry: false })?.isDirectory())
    throw new UserError(`There is no folder at ${given}.`);
  const runs = findRuns(normalizePath(realpathSync(given)));
  if (runs.length === 0)
    throw new UserError(`${given} holds no run. Name a ${RUNS_FOLDER} folder, or one of its runs.`);
  return runs;
}
