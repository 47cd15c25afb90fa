/** What a file may export, told from its text alone, so that a barrel does not cost a parse per line. */
export interface ExportHints {
  /** May hold too many names, never too few. */
  names: string[];
  starExports: string[];
}

const EXPORT =
  /\bexport\s*(?:type\s*)?(?:\*\s*from\s*['"]([^'"\n]+)|\*\s*as\s+(\S+)|(?:(?:const|let|var)\s*)?[{[]([^}]*)|(?:(?:declare|abstract|async|const(?=\s+enum\b))\s+)*(?:(?:const|let|var)\s+([^;\n]*)|\w+[\s*]+([^\s<({=]+)))/g;
const WORD = /[\p{ID_Continue}$]+/gu;
const DECLARED = /(?:^|,)\s*([\p{ID_Continue}$]+)/gu;

export function exportHintsOf(text: string): ExportHints {
  const hints: ExportHints = { names: [], starExports: [] };
  for (const [, star, namespace, list, variables, declared] of text.matchAll(EXPORT)) {
    if (star) hints.starExports.push(star);
    else if (variables)
      hints.names.push(...Array.from(variables.matchAll(DECLARED), ([, name = '']) => name));
    else hints.names.push(...((namespace ?? list ?? declared)?.match(WORD) ?? []));
  }
  return hints;
}
