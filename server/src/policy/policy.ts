import type { Config, ConfigLookup, RuleSettings } from '../config/config';
import type { Finding, Place } from '../findings/finding';
import type { Fix } from '../findings/fix';
import { groupBy } from '../findings/group-by';
import { nearestName } from '../findings/nearest-name';
import { byPosition } from '../findings/order';
import { catalog, rulesAcrossFiles, rulesBeyondSource } from '../rules/catalog';
import { unusedDisable } from '../rules/unused-disable';
import { matchesGlobs } from '../source/globs';
import type { SourceText } from '../source/source-text';
import { disablesIn, type Disable } from './disable-comments';

export interface PolicyContext {
  configFor: ConfigLookup;
  text(file: string): SourceText | undefined;
  findingsEndingIn(files: string[]): Finding[];
}

/**
 * Lets config and disable comments have their say. `checkedFiles` are those in which every source rule
 * ran, so that a comment there which silenced nothing can be reported.
 */
export function applyPolicy(
  context: PolicyContext,
  findings: Finding[],
  checkedFiles: Iterable<string> = [],
): Finding[] {
  const used = new Set<Disable>();
  const isUnsilenced = (finding: Finding): boolean => {
    const own = disablesAt(finding, finding.rule, context);
    const atEnds = (finding.otherEnds ?? []).map((end) => disablesAt(end, finding.rule, context));
    for (const disable of [...own, ...atEnds.flat()]) used.add(disable);
    return own.length === 0 && (atEnds.length === 0 || atEnds.some(({ length }) => length === 0));
  };
  const unsilenced = findings.filter(isUnsilenced);
  const sources = [...checkedFiles].flatMap((file) => context.text(file) ?? []);
  const unusedIn = (source: SourceText): Finding[] =>
    disablesIn(source).flatMap((each) => (used.has(each) ? [] : reportUnused(each, source)));
  // A comment at a query may be there for a loop in a file that was not checked.
  const doubted = sources.filter((source) =>
    unusedIn(source).some(({ subject }) => rulesAcrossFiles.has(subject)),
  );
  if (doubted.length > 0) context.findingsEndingIn(doubted.map(({ file }) => file)).forEach(isUnsilenced);
  const unused = sources.flatMap(unusedIn);
  return [...groupBy([...unsilenced, ...unused.filter(isUnsilenced)], ({ file }) => file)]
    .flatMap(([file, inFile]) => {
      const settings = settingsFor(file, context.configFor(file));
      return inFile.flatMap((finding) => {
        const severity = settings ? (settings[finding.rule] ?? finding.severity) : 'off';
        return severity === 'off' ? [] : [{ ...finding, severity }];
      });
    })
    .sort(byPosition);
}

function disablesAt({ file, line }: Place, rule: string, context: PolicyContext): Disable[] {
  const source = context.text(file);
  return (source ? disablesIn(source) : []).filter(
    (each) => (each.rule ?? rule) === rule && (each.line ?? line) <= line && line <= (each.lastLine ?? line),
  );
}

/** Absent for a file that is ignored. */
function settingsFor(file: string, { folder, ignore, rules, overrides }: Config): RuleSettings | undefined {
  if (matchesGlobs(ignore, folder, file)) return undefined;
  return overrides.reduce(
    (all, override) => (matchesGlobs(override.files, folder, file) ? { ...all, ...override.rules } : all),
    rules,
  );
}

function reportUnused({ rule, span }: Disable, source: SourceText): Finding[] {
  // It may be there for a test run or a database, which a check knows nothing of.
  if (rule === undefined || rulesBeyondSource.has(rule) || rule === unusedDisable.id) return [];
  const meant = catalog.has(rule) ? undefined : nearestName(rule, catalog.keys());
  const message = catalog.has(rule)
    ? `This comment silences no ${rule} finding, and would hide a new one. Remove it.`
    : `There is no rule called ${rule}, so this comment silences nothing. ${meant ? `Did you mean ${meant}?` : 'Remove it.'}`;
  const fix: Fix = meant
    ? { title: `Change to ${meant}`, safe: false, changes: [{ kind: 'rename', span, name: meant }] }
    : { title: 'Remove the comment', safe: false, changes: [{ kind: 'remove-disable', span }] };
  return [
    {
      rule: unusedDisable.id,
      severity: unusedDisable.severity,
      message,
      subject: rule,
      ...source.placeOf(span),
      related: [],
      fixes: [fix],
    },
  ];
}
