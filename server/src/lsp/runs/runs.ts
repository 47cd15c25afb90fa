import { readLatestRuns, RUNS_FOLDER } from '../../engine/runs';
import type { Workspace } from '../../engine/workspace';
import { UserError } from '../../findings/user-error';
import { finishedRuns } from '../../test-runs/run-store';
import { isWithin, joinPath } from '../../source/paths';
import { FollowedRun } from './followed-run';

export const mostRecentFirst = (a: FollowedRun, b: FollowedRun): number =>
  b.latest.finishedAt - a.latest.finishedAt;

/** The latest run of each folder of a project in which tests were run. */
export class Runs {
  /** The most recent first. */
  all: FollowedRun[] = [];
  /** Why a folder's run cannot be read. */
  readonly troubles = new Map<string, string>();
  /** The runs that each folder had when it was last looked at. */
  readonly #seen = new Map<string, { runs?: string }>();

  constructor(private readonly workspace: Workspace) {}

  /** Reads what is new in these folders and in the project's packages. Tells whether anything was. */
  async refresh(folders: string[]): Promise<boolean> {
    const packages = this.workspace.program().layout.packages.all.map(({ folder }) => folder);
    const all = new Set([...packages, ...folders]);
    return (await Promise.all([...all].map((folder) => this.#read(folder)))).includes(true);
  }

  /** Has the runs read again, as the config's thresholds and budgets decide what is found in them. */
  expire(): void {
    for (const seen of this.#seen.values()) seen.runs = undefined;
  }

  async #read(folder: string): Promise<boolean> {
    const seen = { runs: lastRunsIn(folder) };
    if (seen.runs === (this.#seen.get(folder) ?? { runs: '' }).runs) return false;
    this.#seen.set(folder, seen);
    this.troubles.delete(folder);
    const [latest, previous] = await readLatestRuns(folder, this.workspace).catch((error: unknown) => {
      const isOfDisk = error instanceof Error && 'syscall' in error;
      if (!isOfDisk && !(error instanceof UserError)) throw error;
      this.troubles.set(folder, error.message);
      return [];
    });
    // A later reading has overtaken this one.
    if (this.#seen.get(folder) !== seen) return false;
    const fresh = latest ? [new FollowedRun(folder, latest, previous?.summary, this.workspace)] : [];
    this.all = [...this.all.filter((run) => run.folder !== folder), ...fresh].sort(mostRecentFirst);
    return true;
  }

  /** The most recent run that went through a file. */
  through(file: string): FollowedRun | undefined {
    return this.all.find((run) => run.knows(file));
  }

  /** The most recent run that loaded a relation. Names repeat, so a package's run speaks only for what it can import. */
  loading(relation: string, file: string): FollowedRun | undefined {
    const { packages } = this.workspace.program().layout;
    const reaches = (folder: string): boolean =>
      isWithin(folder, file) ||
      packages.reachOf(packages.of(joinPath(folder, RUNS_FOLDER))).has(packages.of(file));
    return this.all.find(
      (run) => reaches(run.folder) && run.groupsOf({ kind: 'relation', name: relation }).length > 0,
    );
  }
}

/** Changes when a run ends or is removed. Where they cannot be listed, reading them tells why. */
function lastRunsIn(folder: string): string {
  try {
    return finishedRuns(folder).slice(0, 2).join('\0');
  } catch (error) {
    return String(error);
  }
}
