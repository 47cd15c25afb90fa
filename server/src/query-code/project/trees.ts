import type ts from 'typescript';
import { parse } from '../../source/parse';
import type { SourceText } from '../../source/source-text';
import { candidacyOf } from './candidates';

/** The trees of this many characters are held, in case a further call leads to them. */
const MAX_HELD_TEXT = 3_000_000;

/** Holds the trees that were parsed of late, so that a file is seldom parsed twice and few trees take up memory. */
export class Trees {
  /** The oldest first. */
  readonly #held = new Map<SourceText, ts.SourceFile>();
  #size = 0;
  #fresh: string[] = [];

  /** Takes a tree that was parsed for its facts, if its functions may be read too. */
  offer(source: SourceText, tree: ts.SourceFile): void {
    if (source.text.includes('return ') || source.text.includes('await ') || candidacyOf(source))
      this.#hold(source, tree);
  }

  #hold(source: SourceText, tree: ts.SourceFile): void {
    if (!this.#held.has(source)) this.#size += source.text.length;
    this.#held.set(source, tree);
    this.#fresh.push(source.file);
  }

  of(source: SourceText): ts.SourceFile {
    const tree = this.#held.get(source) ?? parse(source);
    this.#hold(source, tree);
    return tree;
  }

  /** The files that were parsed or asked for since the last time. */
  takeFresh(): string[] {
    return this.#fresh.splice(0);
  }

  /** Lets the oldest go until the rest are few enough, or else all. Gives their files. */
  shed(needed?: ReadonlySet<string>): string[] {
    const gone: string[] = [];
    for (const source of this.#held.keys()) {
      if (needed && this.#size <= MAX_HELD_TEXT) break;
      if (needed?.has(source.file)) continue;
      this.#held.delete(source);
      this.#size -= source.text.length;
      gone.push(source.file);
    }
    if (!needed) this.#fresh = [];
    return gone;
  }
}
