import type { Place } from '../findings/finding';
import { cached } from '../source/cached';
import type { SourceText } from '../source/source-text';
import { hashLines } from './line-hashes';
import { LineMap } from './line-map';
import type { Test } from './query';
import type { CallSite } from './summary';

const TRAILING_COMMENT = /\s+\/\/[^'"`]*$/;

/** Places in the source as it was during a run, found with the source as it is now. */
export class RunLines {
  readonly #now = new Map<string, string[]>();
  readonly #maps = new Map<string, LineMap>();

  constructor(
    private readonly then: ReadonlyMap<string, string[]>,
    private readonly text: (file: string) => SourceText | undefined,
  ) {}

  /** The code of a line, without its indentation and comment. */
  placeOf({ file, line, column }: CallSite): Place {
    const hash = this.then.get(file)?.[line - 1];
    const now = this.#hashesNow(file);
    const current = hash === undefined || now[line - 1] === hash ? line : now.indexOf(hash) + 1;
    const code =
      (current > 0 && this.text(file)?.line(current).replace(TRAILING_COMMENT, '').trimEnd()) || '';
    if (code === '') return { file, line, column, endLine: line, endColumn: column + 1 };
    return { file, line, column: code.search(/\S/) + 1, endLine: line, endColumn: code.length + 1 };
  }

  /** Where a test's title is spelled out. Of several, the one under a suite of the right name. */
  declarationOf({ file, name, title }: Test): CallSite | undefined {
    const source = file === undefined ? undefined : this.text(file);
    if (!source) return undefined;
    const suites = name.slice(0, name.length - title.length);
    let [best, bestScore, score] = [0, -1, 0];
    for (const call of source.text.matchAll(
      /\b(describe|suite|context|it|test|specify)\b[.\w]*\(\s*(['"`])((?:\\.|(?!\2).)*)\2/g,
    )) {
      const written = call[3]?.replace(/\\(.)/g, '$1') ?? '';
      if (/^(?:describe|suite|context)$/.test(call[1] ?? ''))
        score = suites.endsWith(`${written} `) ? written.length : 0;
      else if (written === title && score > bestScore) [best, bestScore] = [call.index, score];
    }
    return bestScore < 0 ? undefined : this.asItWas({ file: source.file, ...source.positionAt(best) });
  }

  /** Where a position in today's source lay during the run. */
  asItWas({ file, line, column }: CallSite): CallSite | undefined {
    const [then, hash] = [this.then.get(file), this.#hashesNow(file)[line - 1] ?? ''];
    if (!then) return { file, line, column };
    // Equal lines are told apart by what lies around them. One that was moved is found by itself.
    const map = cached(this.#maps, file, () => new LineMap(then, this.#hashesNow(file)));
    const lineThen = map.originOf(line) ?? then.indexOf(hash) + 1;
    return lineThen > 0 ? { file, line: lineThen, column } : undefined;
  }

  hasChanged(file: string): boolean {
    return (this.then.get(file) ?? this.#hashesNow(file)).join() !== this.#hashesNow(file).join();
  }

  #hashesNow(file: string): string[] {
    return cached(this.#now, file, () => hashLines(this.text(file)?.text ?? ''));
  }
}
