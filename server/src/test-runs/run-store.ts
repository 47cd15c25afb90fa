// The runs of a project, each in a folder of .ormlens/runs.
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { UserError } from '../findings/user-error';
import { joinPath } from '../source/paths';
import { isFinished, logsIn, MANIFEST_FILE } from './run-folder';

export const RUNS_FOLDER = '.ormlens';

const KEPT_RUNS = 10;
/** A run that has not finished may still be going on, as a dev server's does. */
const ABANDONED_AFTER = 7 * 24 * 60 * 60 * 1000;
const RUN_NAME = /^\d{8}T\d{9}Z-[\da-f]{6}$/;
const SEARCH_DEPTH = 4;

const runsOf = (folder: string): string => joinPath(folder, `${RUNS_FOLDER}/runs`);

export function createRun(folder: string): string {
  const name = `${new Date().toISOString().replace(/[-:.]/g, '')}-${randomBytes(3).toString('hex')}`;
  const run = joinPath(runsOf(folder), name);
  try {
    mkdirSync(run, { recursive: true });
    writeFileSync(joinPath(folder, `${RUNS_FOLDER}/.gitignore`), '*\n');
  } catch (error) {
    throw new UserError(
      `${joinPath(folder, RUNS_FOLDER)} cannot be written (${(error as NodeJS.ErrnoException).code}).`,
    );
  }
  return run;
}

/** The one that finished last comes first. */
export function finishedRuns(folder: string): string[] {
  return latestFirst(namedRunsIn(runsOf(folder)).filter(isFinished));
}

export function pruneRuns(folder: string): void {
  const isAbandoned = (run: string): boolean =>
    !isFinished(run) && Date.now() - modifiedAt(run) > ABANDONED_AFTER;
  for (const run of [
    ...finishedRuns(folder).slice(KEPT_RUNS),
    ...namedRunsIn(runsOf(folder)).filter(isAbandoned),
  ]) {
    try {
      rmSync(run, { recursive: true, force: true });
    } catch {
      // It is open in another process, or another user's. The next run tries again.
    }
  }
}

/** The runs that a folder stands for: itself, the latest of a .ormlens, or those of the folders in it. */
export function findRuns(folder: string, depth = SEARCH_DEPTH): string[] {
  if (isFinished(folder) || logsIn(folder).length > 0) return [folder];
  // The times of files do not survive a CI artifact, but the names tell when each run began.
  const stored = namedRunsIn(joinPath(folder, 'runs')).sort();
  if (stored.length > 0) return stored.filter((run) => isFinished(run) || !stored.some(isFinished)).slice(-1);
  if (depth === 0) return [];
  return foldersIn(folder)
    .filter((inner) => !/^(?:node_modules|\.git)$/.test(path.basename(inner)))
    .flatMap((inner) => findRuns(inner, depth - 1));
}

function namedRunsIn(folder: string): string[] {
  return existsSync(folder) ? foldersIn(folder).filter((run) => RUN_NAME.test(path.basename(run))) : [];
}

function foldersIn(folder: string): string[] {
  const entries = readdirSync(folder, { withFileTypes: true });
  return entries.filter((entry) => entry.isDirectory()).map(({ name }) => joinPath(folder, name));
}

function latestFirst(runs: string[]): string[] {
  const times = new Map(runs.map((run) => [run, modifiedAt(joinPath(run, MANIFEST_FILE))]));
  return runs
    .sort()
    .reverse()
    .sort((a, b) => (times.get(b) ?? 0) - (times.get(a) ?? 0));
}

function modifiedAt(file: string): number {
  return statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}
