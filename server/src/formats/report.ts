import type { Finding, Severity } from '../findings/finding';
import { plural } from '../findings/plural';
import { isWithin, normalizePath } from '../source/paths';
import type { SourceText } from '../source/source-text';

/** What a command found, ready to be printed. */
export interface Report {
  findings: Finding[];
  summary: Record<string, number>;
  /** The folder that paths are shown relative to. */
  folder: string;
  /** The project's folder. */
  root: string;
  text: (file: string) => SourceText | undefined;
}

export function totalsOf(findings: Finding[]): string {
  const count = (severity: Severity): number => findings.filter((each) => each.severity === severity).length;
  return `${plural(count('error'), 'error')}, ${plural(count('warning'), 'warning')}, ${plural(count('info'), 'info', 'info')}`;
}

/** GitHub wants paths from the top of the checkout, wherever the step runs. */
export function checkoutOf({ folder }: Report): string {
  const top = normalizePath(process.env.GITHUB_WORKSPACE || folder);
  return isWithin(top, folder) ? top : folder;
}

/** The user's text, fit for a terminal or a log. It may be an argument, and so a database's URL. */
export function printable(text: string): string {
  return withoutControls(text)
    .replace(/(postgres(?:ql)?:\/\/[^:]*:).*@/i, '$1***@')
    .replace(/([?&]password=)[^&\s]*/gi, '$1***');
}

/** Keeps text from acting on a terminal, or from starting a line of its own. Its length stays. */
export function withoutControls(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (character) =>
    /[\t\r\n]/.test(character) ? ' ' : '\uFFFD',
  );
}
