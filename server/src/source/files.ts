import { readdirSync, statSync, type Dirent } from 'node:fs';
import { parse } from 'jsonc-parser';
import type { Notice } from '../findings/finding';
import { compareText } from '../findings/order';
import { cached } from './cached';
import { decode } from './encoding';
import { isWithin } from './paths';
import { MAX_FILE_BYTES, readBytes } from './read-bytes';
import { SourceText } from './source-text';

const ABSENT = ['ENOENT', 'ENOTDIR', 'EISDIR'];

export type Json = Partial<Record<string, unknown>>;

export function asJson(value: unknown): Json {
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? value : {};
}

/** The disk as the checker sees it: read once, decoded, and overlaid with an editor's unsaved text. */
export class Files {
  readonly #unsaved = new Map<string, SourceText>();
  readonly #saved = new Map<string, SourceText | undefined>();
  readonly #kinds = new Map<string, 'file' | 'folder' | undefined>();
  /** The names in each folder that has been listed, in lower case, since a disk may be blind to case. */
  readonly #listed = new Map<string, Set<string>>();
  readonly #notices = new Map<string, Notice>();

  text(file: string): SourceText | undefined {
    const unsaved = this.#unsaved.get(file);
    if (unsaved) return unsaved.text.length > MAX_FILE_BYTES ? this.#tooLarge(file) : unsaved;
    return this.#saved.get(file) ?? cached(this.#saved, file, () => this.#read(file));
  }

  /** Reads JSON with comments and trailing commas, as far as it parses. */
  json(file: string): Json | undefined {
    const source = this.isFile(file) ? this.text(file) : undefined;
    return source && asJson(parseLeniently(source.text));
  }

  isFile(file: string): boolean {
    return this.#unsaved.has(file) || this.#saved.get(file) !== undefined || this.#kindOf(file) === 'file';
  }

  isFolder(folder: string): boolean {
    return this.#kindOf(folder) === 'folder';
  }

  entries(folder: string): Dirent[] {
    try {
      const entries = readdirSync(folder, { withFileTypes: true });
      this.#listed.set(folder, new Set(entries.map(({ name }) => name.toLowerCase())));
      return entries.sort((a, b) => compareText(a.name, b.name));
    } catch (error) {
      return this.skip(folder, unreadable(error)) ?? [];
    }
  }

  unsavedFiles(): string[] {
    return [...this.#unsaved.keys()];
  }

  setText(file: string, text: string | undefined): void {
    const known = this.#unsaved.get(file) ?? this.#saved.get(file);
    const bare = text?.replace(/^\uFEFF/, '');
    // Merely opening a file keeps what was read from its text.
    const kept = known?.text === bare ? known : undefined;
    if (!kept) this.#notices.delete(file);
    this.#saved.delete(file);
    if (bare === undefined) this.#unsaved.delete(file);
    else this.#unsaved.set(file, kept ?? new SourceText(file, bare));
  }

  /** Forgets what was read at or below a path. */
  forget(path: string): void {
    this.#kinds.clear();
    this.#listed.clear();
    for (const known of [this.#saved, this.#notices]) {
      for (const file of known.keys()) if (isWithin(path, file)) known.delete(file);
    }
  }

  skip(file: string, reason: string): undefined {
    this.#notices.set(file, { file, message: `skipped: ${reason}` });
  }

  notices(): Notice[] {
    return [...this.#notices.values()];
  }

  #tooLarge(file: string): undefined {
    return this.skip(file, `larger than ${MAX_FILE_BYTES / 1024 / 1024} MiB`);
  }

  #read(file: string): SourceText | undefined {
    try {
      const bytes = readBytes(file);
      return bytes.length > MAX_FILE_BYTES ? this.#tooLarge(file) : new SourceText(file, decode(bytes).text);
    } catch (error) {
      const isAbsent = ABSENT.includes((error as NodeJS.ErrnoException).code ?? '');
      return isAbsent ? undefined : this.skip(file, unreadable(error));
    }
  }

  #kindOf(path: string): 'file' | 'folder' | undefined {
    const cut = path.lastIndexOf('/');
    const name = path.slice(cut + 1).toLowerCase();
    if (/^[\w-][\w.-]*$/.test(name) && this.#listed.get(path.slice(0, cut))?.has(name) === false)
      return undefined;
    if (!this.#kinds.has(path)) this.#kinds.set(path, kindOf(path));
    return this.#kinds.get(path);
  }
}

export function unreadable(error: unknown): string {
  return `it cannot be read (${(error as NodeJS.ErrnoException).code ?? String(error)})`;
}

function parseLeniently(text: string): unknown {
  try {
    // Many times quicker, and enough for most files.
    return JSON.parse(text);
  } catch {
    return parse(text, [], { allowTrailingComma: true });
  }
}

function kindOf(path: string): 'file' | 'folder' | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() ? 'file' : stats?.isDirectory() ? 'folder' : undefined;
  } catch {
    // A symlink loop, or a file where a folder was expected.
    return undefined;
  }
}
