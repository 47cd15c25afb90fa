import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import type { Finding } from '../findings/finding';
import { groupBy } from '../findings/group-by';
import { compareText } from '../findings/order';
import { UserError } from '../findings/user-error';
import { asJson } from '../source/files';
import { readJsonFile } from '../source/json-file';
import { foldersUpFrom, joinPath, normalizePath, relativePath } from '../source/paths';

export const BASELINE_FILE = 'ormlens.baseline.json';
const VERSION = 1;

/** Which command's findings an entry holds. Each command reads and rewrites only its own. */
export type BaselineSection = 'check' | 'run' | 'db';

/** One accepted finding, with no line number, so that it outlasts edits around it. */
export type BaselineEntry = [section: string, file: string, rule: string, subject: string];

export function findBaseline(from: string): string | undefined {
  return [...foldersUpFrom(from)]
    .map((folder) => joinPath(folder, BASELINE_FILE))
    .find((file) => existsSync(file));
}

export class Baseline {
  private constructor(
    readonly file: string,
    private readonly entries: BaselineEntry[],
  ) {}

  static read(file: string): Baseline {
    if (!existsSync(file)) return new Baseline(file, []);
    const written = readJsonFile(file);
    if (JSON.stringify(written) === '{}') return new Baseline(file, []);
    const { version, findings } = asJson(written);
    if (version === undefined) throw new UserError(`${file} is no baseline: it has no "version".`);
    if (version !== VERSION) {
      throw new UserError(
        `${file}: the baseline is of version ${JSON.stringify(version)}, and this ORM Lens reads version ${VERSION}.`,
      );
    }
    const isEntry = (entry: unknown): entry is BaselineEntry =>
      Array.isArray(entry) && entry.length === 4 && entry.every((part) => typeof part === 'string');
    if (!Array.isArray(findings) || !findings.every(isEntry))
      throw new UserError(`${file}: "findings" must be a list of [command, file, rule, subject].`);
    return new Baseline(file, findings);
  }

  /** Splits findings into new and accepted ones, and tells which entries for covered files no longer occur. */
  compare(
    section: BaselineSection,
    findings: Finding[],
    covers: (file: string) => boolean,
  ): { fresh: Finding[]; accepted: Finding[]; gone: BaselineEntry[] } {
    const covered = this.entries.filter((entry) => this.#isCovered(entry, section, covers));
    const left = groupBy(covered, lineOf);
    // An entry goes to an error or a warning first. It may also stand for a finding that is now info.
    const [notes, others] = [findings.filter(isInfo), findings.filter((each) => !isInfo(each))];
    const matched = new Set(
      [...others, ...notes].filter((each) => left.get(lineOf(this.#entryOf(section, each)))?.pop()),
    );
    const fresh = findings.filter((each) => !matched.has(each));
    const accepted = findings.filter((each) => matched.has(each));
    return { fresh, accepted, gone: [...left.values()].flat() };
  }

  /** Records the errors and warnings in place of the covered entries, one per line, sorted for clean diffs. */
  update(section: BaselineSection, findings: Finding[], covers: (file: string) => boolean): Baseline {
    const entries = [
      ...this.entries.filter((entry) => !this.#isCovered(entry, section, covers)),
      ...findings.filter((each) => !isInfo(each)).map((finding) => this.#entryOf(section, finding)),
    ];
    // A file that a formatter has laid out stays as it is while its entries do.
    if (!existsSync(this.file) || textOf(entries) !== textOf(this.entries)) save(this.file, textOf(entries));
    return new Baseline(this.file, entries);
  }

  #entryOf(section: BaselineSection, { file, rule, subject }: Finding): BaselineEntry {
    return [section, relativePath(path.dirname(this.file), file), rule, subject];
  }

  #isCovered(
    [own, file]: BaselineEntry,
    section: BaselineSection,
    covers: (file: string) => boolean,
  ): boolean {
    const absolute = normalizePath(path.resolve(path.dirname(this.file), file));
    // No test run ever covers a file that was deleted.
    return own === section && (covers(absolute) || !existsSync(absolute));
  }
}

/** Normalised, since macOS may spell a file's name with other code points than Linux. */
function lineOf(entry: BaselineEntry): string {
  return `    [${entry.map((part) => JSON.stringify(part)).join(', ')}]`.normalize();
}

function textOf(entries: BaselineEntry[]): string {
  const list = entries.length > 0 ? `[\n${entries.map(lineOf).sort(compareText).join(',\n')}\n  ]` : '[]';
  return `{\n  "version": ${VERSION},\n  "findings": ${list}\n}\n`;
}

function save(file: string, text: string): void {
  try {
    const usesCrlf = existsSync(file) && readFileSync(file).includes('\r\n');
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileAtomic.sync(file, usesCrlf ? text.replaceAll('\n', '\r\n') : text);
  } catch (error) {
    throw new UserError(`${file} cannot be written (${(error as NodeJS.ErrnoException).code}).`);
  }
}

function isInfo({ severity }: Finding): boolean {
  return severity === 'info';
}
