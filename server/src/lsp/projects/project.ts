import path from 'node:path';
import { CONFIG_FILE } from '../../config/load';
import { Workspace } from '../../engine/workspace';
import type { Notice } from '../../findings/finding';
import { concreteEntities } from '../../rules/support/per-graph';
import { isSourceFile, isWithin } from '../../source/paths';
import { joinFindings } from '../runs/join-findings';
import { followedFindings, type ShownFinding } from '../runs/measured-findings';
import { Runs } from '../runs/runs';
import { HalfTyped } from './half-typed';
import { Policies } from './policies';

export interface Review {
  /** What `check` and `report` would give, less what only half-typed code causes. */
  findings: ShownFinding[];
  /** The findings of runs alone. */
  measured: ShownFinding[];
  entities: number;
  /** Files that were skipped. */
  notices: Notice[];
  faults: Policies['faults'];
}

/** Past this many changes at once, as after a branch switch, reading everything again is quicker. */
const MAX_SINGLE_CHANGES = 200;

/** A workspace with its config and baseline, kept in step with the editor and the disk. */
export class Project {
  readonly workspace: Workspace;
  readonly runs: Runs;
  readonly #halfTyped = new HalfTyped();
  readonly #unsaved = new Map<string, string | undefined>();
  #policies: Policies;
  #review?: Review;

  constructor(
    readonly root: string,
    /** The editor's folders within the root. The rest is read, but not reported on. */
    readonly folders: string[],
  ) {
    this.#policies = new Policies(root);
    this.workspace = new Workspace(root, (file) => this.#policies.configFor(file), folders);
    this.runs = new Runs(this.workspace);
  }

  readonly covers = (file: string): boolean => this.folders.some((folder) => isWithin(folder, file));

  setText(file: string, text: string | undefined): void {
    const before = this.workspace.text(file)?.text;
    this.workspace.setText(file, text);
    this.#unsaved.set(file, text);
    if (text !== undefined && before === this.workspace.text(file)?.text) return;
    this.#halfTyped.edited(file, text !== undefined);
    this.#review = undefined;
  }

  /** Reads the workspace as if a file had another text. */
  supposing<T>(file: string, text: string, read: () => T): T {
    this.workspace.setText(file, text);
    try {
      return read();
    } finally {
      this.workspace.setText(file, this.#unsaved.get(file));
    }
  }

  pathsChanged(paths: string[]): void {
    const isMany = paths.length > MAX_SINGLE_CHANGES;
    for (const each of isMany ? [this.root] : paths) this.workspace.pathChanged(each);
    if (!paths.every(isSourceFile)) this.#policies = new Policies(this.root);
    if (paths.some((each) => path.basename(each) === CONFIG_FILE)) this.runs.expire();
    this.#review = undefined;
  }

  /** Tells whether any run was new. */
  async readRuns(): Promise<boolean> {
    const isNew = await this.runs.refresh(this.folders);
    if (isNew) this.#review = undefined;
    return isNew;
  }

  review(): Review {
    return (this.#review ??= this.#check());
  }

  #check(): Review {
    const { workspace, covers } = this;
    const findings = workspace.findings(covers);
    const judged = this.#policies.judge(
      'check',
      findings,
      workspace,
      workspace.filesWithDisables().filter(covers),
    );
    const checked = this.#halfTyped.withoutFallout(judged, (file) => workspace.hasSyntaxErrors(file));
    const followed = followedFindings(this.runs, workspace).filter(({ file }) => covers(file));
    const entities = concreteEntities(workspace.graph());
    const measured = this.#policies.judge('run', followed, workspace);
    return {
      findings: joinFindings(checked, measured, workspace),
      measured,
      entities: (covers(this.root) ? entities : entities.filter(({ span }) => covers(span.file))).length,
      notices: workspace.notices(covers),
      faults: this.#policies.faults,
    };
  }
}
