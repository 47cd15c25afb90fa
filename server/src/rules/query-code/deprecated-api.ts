import type { RemovedApi } from '../../model/behaviour';
import type { Usage } from '../../query-code/usage';
import { DEPRECATED_API, reportRemoved, type ApiUse } from '../support/removed-api';
import type { UsageRule } from './support';

export const deprecatedApi: UsageRule = {
  ...DEPRECATED_API,
  check: (usage) => reportRemoved(usesIn(usage)),
};

const WORDS: Partial<Record<RemovedApi['kind'], (name: string) => string>> = {
  'string-array-option': (name) => `An array of strings as ${name}`,
  'find-option': (name) => `The find option ${name}`,
  function: (name) => `The global ${name}()`,
};

function* usesIn({ graph, files, shows }: Usage): Iterable<ApiUse> {
  for (const { apiCalls } of files) {
    for (const { span, entity, kind, name } of apiCalls.toSorted((a, b) => a.span.start - b.span.start)) {
      const { setting, columns = [] } = graph.entities.get(entity) ?? {};
      const api = setting?.behaviour.removedApi.find(
        (each) => each.kind === kind && each.names.includes(name),
      );
      const isKept = api?.keptWith && columns.some(({ decorators }) => decorators[0]?.value === api.keptWith);
      if (setting && api && !isKept && !shows(patchOf(setting.orm, name), 'patches'))
        yield { api, what: WORDS[kind]?.(name) ?? `${name}()`, span, setting };
    }
  }
}

/** A patch to the ORM that touches this API may well have brought it back. */
function patchOf(orm: string, name: string): RegExp {
  return new RegExp(`^(?=[^]*${orm})[^]*\\n[-+].*\\b${name}\\b`, 'i');
}
