import ignore, { type Ignore } from 'ignore';
import type { Files } from './files';
import { foldersUpFrom, joinPath } from './paths';

interface IgnoreFile {
  folder: string;
  rules: Ignore;
  /** Matches every path that a rule does, and is much quicker to ask. */
  mayMatch: RegExp;
}

/** The .gitignore files that bear on one folder. */
export class GitIgnores {
  private constructor(
    private readonly files: Files,
    private readonly nearestFirst: IgnoreFile[],
  ) {}

  /** The rules between the repository's top and `root`, unless they ignore that very folder. */
  static above(root: string, files: Files): GitIgnores {
    const none = new GitIgnores(files, []);
    const folders = [...foldersUpFrom(root)];
    const top = folders
      .map((folder) => joinPath(folder, '.git'))
      .findIndex((git) => files.isFolder(git) || files.isFile(git));
    const above = folders.slice(1, top + 1).reduceRight((all, folder) => all.entering(folder), none);
    return above.ignores(`${root}/`) ? none : above;
  }

  entering(folder: string): GitIgnores {
    const text = this.files.text(joinPath(folder, '.gitignore'))?.text;
    if (text === undefined) return this;
    const rules = ignore({ ignorecase: false, allowRelativePaths: true }).add(text);
    const own = { folder: joinPath(folder, ''), rules, mayMatch: literalsOf(text) };
    return new GitIgnores(this.files, [own, ...this.nearestFirst]);
  }

  /** A folder's path ends in `/`. */
  ignores(path: string): boolean {
    for (const { folder, rules, mayMatch } of this.nearestFirst) {
      const relative = path.slice(folder.length);
      if (!mayMatch.test(relative)) continue;
      const { ignored, unignored } = rules.test(relative);
      if (ignored || unignored) return ignored;
    }
    return false;
  }
}

/** A pattern that finds a run of plain characters of each rule: its last, which tends to be the rarest. */
function literalsOf(text: string): RegExp {
  const rules = text.split(/\r?\n/).filter((line) => line.trim() !== '' && !line.startsWith('#'));
  const literals = rules.map(
    (rule) =>
      rule
        .replace(/\[.*\]/, '*')
        .match(/[\w.-]+/g)
        ?.at(-1) ?? '',
  );
  return new RegExp(literals.join('|').replaceAll('.', '\\.'));
}
