import type { MeasuredRun } from '../../engine/runs';
import type { Workspace } from '../../engine/workspace';
import { hashLines } from '../../test-runs/line-hashes';
import { LineMap, type FollowedLine } from '../../test-runs/line-map';
import type { CallSite, QueryGroup, RunSummary } from '../../test-runs/summary';
import type { SourceText } from '../../source/source-text';
import type { QuerySelection } from '../protocol';
import { statementLinesAt } from './code-extent';
import { total } from './counts';

/** The latest run of one folder, whose lines are followed through the edits made since. */
export class FollowedRun {
  readonly #maps = new WeakMap<SourceText, LineMap>();

  constructor(
    readonly folder: string,
    readonly latest: MeasuredRun,
    readonly previous: RunSummary | undefined,
    private readonly workspace: Workspace,
  ) {}

  knows(file: string): boolean {
    return this.latest.summary.lineHashes.has(file);
  }

  linesOf(file: string): LineMap | undefined {
    const then = this.latest.summary.lineHashes.get(file);
    const source = then && this.workspace.text(file);
    if (!source) return undefined;
    if (!this.#maps.has(source)) this.#maps.set(source, new LineMap(then, hashLines(source.text)));
    return this.#maps.get(source);
  }

  /** Absent where the line or its file is gone. It counts as changed if any line of its statement is. */
  follow({ file, line }: Pick<CallSite, 'file' | 'line'>): FollowedLine | undefined {
    const [source, lines] = [this.workspace.text(file), this.linesOf(file)];
    if (!source || !lines?.hasChanges) return source && { line, isChanged: false };
    const now = lines.follow(line);
    return now && { ...now, isChanged: !lines.isUnchanged(...statementLinesAt(source, now.line)) };
  }

  /** For tests, each group counts only their queries. Its time and rows are shared out evenly. */
  groupsOf(selected: QuerySelection['of']): QueryGroup[] {
    const { groups, tests } = this.latest.summary;
    if (selected.kind === 'relation') return groups.filter(({ relation }) => relation === selected.name);
    if (selected.kind === 'line')
      return groups.filter(({ frames }) =>
        frames.some((at) => at.line === selected.line && at.file === selected.file),
      );
    const isSelected = ([index]: [number, number]): boolean =>
      tests[index]?.file === selected.file && selected.names.includes(tests[index].name);
    return groups.flatMap((group) => {
      const byTest = new Map([...group.byTest].filter(isSelected));
      const count = total([...byTest.values()]);
      const share = count / group.count;
      return count > 0
        ? [{ ...group, byTest, count, milliseconds: group.milliseconds * share, rows: group.rows * share }]
        : [];
    });
  }
}
