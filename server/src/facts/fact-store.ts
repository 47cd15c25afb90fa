import type ts from 'typescript';
import type { Files } from '../source/files';
import { MAX_NESTING } from '../source/nesting';
import { parse } from '../source/parse';
import type { SourceText } from '../source/source-text';
import { extractFacts } from './extract/file';
import type { FileFacts } from './facts';

/** Parses a file when it is first asked for, and again when its text has changed. The tree is not kept. */
export class FactStore {
  readonly #known = new WeakMap<SourceText, FileFacts | undefined>();

  constructor(
    private readonly files: Files,
    /** Lets other readers take their facts from the same parse. */
    private readonly onParsed?: (source: SourceText, tree: ts.SourceFile, facts: FileFacts) => void,
  ) {}

  factsOf(file: string): FileFacts | undefined {
    const source = this.files.text(file);
    if (!source) return undefined;
    if (!this.#known.has(source)) this.#known.set(source, this.#read(source));
    return this.#known.get(source);
  }

  #read(source: SourceText): FileFacts | undefined {
    try {
      const tree = parse(source);
      const facts = extractFacts(tree, source.file);
      this.onParsed?.(source, tree, facts);
      return facts;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      return this.files.skip(
        source.file,
        `nested more than ${MAX_NESTING} brackets deep, or too deeply to be parsed`,
      );
    }
  }
}
