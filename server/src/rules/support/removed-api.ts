import type { Span } from '../../findings/finding';
import type { Fix, MemberRef } from '../../findings/fix';
import { groupBy } from '../../findings/group-by';
import type { RemovedApi } from '../../model/behaviour';
import type { Setting } from '../../model/entity';
import type { Problem } from '../rule';
import type { RuleInfo } from '../rule-info';

export const DEPRECATED_API: RuleInfo = {
  id: 'deprecated-api',
  summary: "API that the ORM's version in use, or the next one, has removed",
  severity: 'error',
};

export interface ApiUse {
  api: RemovedApi;
  /** The use in a message's words. */
  what: string;
  span: Span;
  setting: Setting;
  /** A column's option that may simply go. */
  option?: { name: string; of: MemberRef };
}

/** An error for each use of what is gone; for what goes in the next version, one note per file. */
export function* reportRemoved(uses: Iterable<ApiUse>): Iterable<Problem> {
  const noted = new Set<string>();
  const all = [...uses];
  const listsByFile = groupBy(
    all.filter(({ api }) => api.kind === 'string-array-option'),
    ({ span }) => span.file,
  );
  for (const use of all) {
    const { api, what, span, setting } = use;
    const version = `${setting.behaviour.label} ${api.removedIn}`;
    if (setting.major === undefined) continue;
    if (setting.major >= api.removedIn) {
      yield {
        span,
        subject: what,
        fixes: fixesFor(use),
        message: `${what} was removed in ${version}, which this package uses. ${api.advice}`,
      };
    } else if (setting.major === api.removedIn - 1 && !noted.has(span.file)) {
      noted.add(span.file);
      yield {
        span,
        subject: version,
        severity: 'info',
        fixes:
          api.kind === 'string-array-option'
            ? [rewriteLists("Write this file's lists as objects", listsByFile.get(span.file) ?? [], false)]
            : [],
        message: `${what} is removed in ${version}. ${api.advice}`,
      };
    }
  }
}

function rewriteLists(title: string, uses: ApiUse[], safe: boolean): Fix {
  return { title, safe, changes: uses.map(({ span }) => ({ kind: 'list-to-object', span })) };
}

function fixesFor(use: ApiUse): Fix[] {
  const { api, span, option } = use;
  if (api.kind === 'string-array-option') return [rewriteLists('Write it as an object', [use], true)];
  // The package that they moved to may not be installed.
  if (api.kind === 'import' && api.from)
    return [
      {
        title: 'Import the decorators from their new package',
        safe: false,
        changes: [{ kind: 'move-import', span }],
      },
    ];
  return option
    ? [
        {
          title: `Remove ${option.name}`,
          safe: false,
          changes: [{ kind: 'remove-option', member: option.of, option: option.name }],
        },
      ]
    : [];
}
