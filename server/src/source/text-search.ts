import type { Files } from './files';

/** The files whose text passes a test. They are searched once, and after that only as they are edited. */
export class TextSearch {
  readonly found = new Set<string>();

  constructor(
    private readonly among: ReadonlySet<string>,
    private readonly files: Files,
    private readonly passes: (text: string) => boolean,
  ) {
    for (const file of among) if (this.#test(file)) this.found.add(file);
  }

  edited(file: string): void {
    if (this.among.has(file) && this.#test(file)) this.found.add(file);
    else this.found.delete(file);
  }

  #test(file: string): boolean {
    return this.passes(this.files.text(file)?.text ?? '');
  }
}
