import { existsSync } from 'node:fs';
import { readLatestRuns } from '../../engine/runs';
import type { Workspace } from '../../engine/workspace';
import { UserError } from '../../findings/user-error';
import { isWithin, joinPath } from '../../source/paths';
import { FollowedRun } from './followed-run';

export const RUNS_FOLDER = '.ormlens';

/** The latest run of each folder of a project in which tests were run. */
export class Runs {
  /** The most recent first. */
  all: FollowedRun[] = [];
  /** Why a folder's run cannot be read. */
  readonly troubles = new Map<string, string>();
  readonly #readings = new Map<string, Promise<unknown>>();

  constructor(private readonly workspace: Workspace) {}

  /** Where a run is likely to be started. One that starts elsewhere is heard of when it ends. */
  likelyFolders(editorFolders: string[]): string[] {
    const packages = this.workspace.program().layout.packages.all.map(({ folder }) => folder);
    return [...new Set([...editorFolders, ...packages])].filter((folder) =>
      existsSync(joinPath(folder, RUNS_FOLDER)),
    );
  }

  async read(folder: string): Promise<void> {
    let trouble: string | undefined;
    const reading = readLatestRuns(folder, this.workspace).catch((error: unknown) => {
      if (!(error instanceof UserError)) throw error;
      trouble = error.message;
      return [];
    });
    this.#readings.set(folder, reading);
    const [latest, previous] = await reading;
    if (this.#readings.get(folder) !== reading) return;
    if (trouble === undefined) this.troubles.delete(folder);
    else this.troubles.set(folder, trouble);
    const fresh = latest ? [new FollowedRun(folder, latest, previous?.summary, this.workspace)] : [];
    this.all = [...this.all.filter((run) => run.folder !== folder), ...fresh];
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
