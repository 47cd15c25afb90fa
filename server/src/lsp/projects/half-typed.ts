import type { Finding } from '../../findings/finding';

const keyOf = ({ file, rule, subject }: Finding): string => `${file}\0${rule}\0${subject}`;

/**
 * An unclosed bracket can hide a whole class from the files that name it. So a finding that appears in
 * another file while one with syntax errors is typed in is held back, until that one parses or is closed.
 */
export class HalfTyped {
  readonly #edited = new Set<string>();
  /** Each withheld finding, with the files that were broken when it appeared. */
  #withheld = new Map<string, string[]>();
  #shown?: Finding[];

  edited(file: string, isOpen: boolean): void {
    if (isOpen) this.#edited.add(file);
    else this.#edited.delete(file);
    if (!isOpen) this.#withheld = new Map([...this.#withheld].filter(([, causes]) => !causes.includes(file)));
  }

  withoutFallout(findings: Finding[], isBroken: (file: string) => boolean): Finding[] {
    const broken = this.#shown ? [...this.#edited].filter(isBroken) : [];
    const earlier = this.#withheld;
    this.#withheld = new Map();
    if (broken.length > 0 || earlier.size > 0) {
      const known = new Set(this.#shown?.map(keyOf));
      findings = findings.filter((finding) => {
        const key = keyOf(finding);
        const isFallout = !known.has(key) && !this.#edited.has(finding.file);
        const causes = earlier.get(key)?.filter(isBroken) ?? (isFallout ? broken : []);
        if (causes.length > 0) this.#withheld.set(key, causes);
        return causes.length === 0;
      });
    }
    this.#edited.clear();
    return (this.#shown = findings);
  }
}
