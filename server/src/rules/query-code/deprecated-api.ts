import { groupBy } from '../../findings/group-by';
import type { RemovedApi } from '../../model/behaviour';
import type { QueryCode } from '../../query-code/query-code';
import { DEPRECATED_API, reportRemoved, type ApiUse } from '../support/removed-api';
import type { QueryCodeRule } from './support';

export const deprecatedApi: QueryCodeRule = {
  ...DEPRECATED_API,
  check: (code) => reportRemoved(usesIn(code)),
};

const WORDS: Partial<Record<RemovedApi['kind'], (name: string) => string>> = {
  'string-array-option': (name) => `An array of strings as ${name}`,
  'find-option': (name) => `The find option ${name}`,
  function: (name) => `The global ${name}()`,
};

function* usesIn({ graph, functions, shows }: QueryCode): Iterable<ApiUse> {
  const names = functions.flatMap((summary) => summary.names.api);
  for (const inFile of groupBy(names, ({ span }) => span.file).values()) {
    for (const { span, entity, kind, name } of inFile.toSorted((a, b) => a.span.start - b.span.start)) {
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
