import type { Span } from '../../findings/finding';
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
}

/** An error for each use of what is gone; for what goes in the next version, one note per file. */
export function* reportRemoved(uses: Iterable<ApiUse>): Iterable<Problem> {
  const noted = new Set<string>();
  for (const { api, what, span, setting } of uses) {
    const version = `${setting.behaviour.label} ${api.removedIn}`;
    if (setting.major === undefined) continue;
    if (setting.major >= api.removedIn) {
      yield {
        span,
        subject: what,
        message: `${what} was removed in ${version}, which this package uses. ${api.advice}`,
      };
    } else if (setting.major === api.removedIn - 1 && !noted.has(span.file)) {
      noted.add(span.file);
      yield {
        span,
        subject: version,
        severity: 'info',
        message: `${what} is removed in ${version}. ${api.advice}`,
      };
    }
  }
}
