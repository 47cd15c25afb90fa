import path from 'node:path';
import type { ConfigLookup } from '../../config/config';
import { configLookup } from '../../config/load';
import type { Workspace } from '../../engine/workspace';
import type { Finding } from '../../findings/finding';
import { groupBy } from '../../findings/group-by';
import { UserError } from '../../findings/user-error';
import { Baseline, findBaseline, type BaselineSection } from '../../policy/baseline';
import { applyPolicy } from '../../policy/policy';
import { cached } from '../../source/cached';

/** A project's configs and baselines, each read once. One that is faulty counts as absent. */
export class Policies {
  /** What is wrong with a config or a baseline, by its file. */
  readonly faults = new Map<string, string>();
  readonly configFor: ConfigLookup;
  readonly #baselineFiles = new Map<string, string | undefined>();
  readonly #baselines = new Map<string, Baseline | undefined>();

  constructor(root: string) {
    this.configFor = configLookup(root, ({ message }, file) => this.faults.set(file, message));
    this.#baselineAbove(root);
  }

  /** An editor's folder may hold several projects that are checked apart, so each file has the baseline nearest to it. */
  judge(
    section: BaselineSection,
    findings: Finding[],
    workspace: Workspace,
    checkedFiles?: string[],
  ): Finding[] {
    const kept = applyPolicy(workspace, findings, checkedFiles);
    const byBaseline = groupBy(kept, ({ file }) => this.#baselineAbove(path.dirname(file)));
    return [...byBaseline].flatMap(
      ([baseline, own]) => baseline?.compare(section, own, () => true).fresh ?? own,
    );
  }

  #baselineAbove(folder: string): Baseline | undefined {
    const file = cached(this.#baselineFiles, folder, () => findBaseline(folder));
    if (file === undefined) return undefined;
    return cached(this.#baselines, file, () => {
      try {
        return Baseline.read(file);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        this.faults.set(file, error.message);
        return undefined;
      }
    });
  }
}
