import type { EntityGraph } from '../../model/graph';
import type { MappingRule } from '../rule';
import { perEntity } from '../support/per-graph';
import { DEPRECATED_API, reportRemoved, type ApiUse } from '../support/removed-api';

export const deprecatedApi: MappingRule = {
  ...DEPRECATED_API,
  checkGraph: (graph) => reportRemoved(usesIn(graph)),
};

function usesIn(graph: EntityGraph): ApiUse[] {
  const uses = graph.removedImports.map(({ api, module, name, span, setting }): ApiUse => ({
    api,
    what: `${name} from ${module}`,
    span,
    setting,
  }));
  for (const entity of graph.entities.values()) uses.push(...optionsIn(entity));
  return uses;
}

const optionsIn = perEntity(({ id, columns, setting }) => {
  const uses: ApiUse[] = [];
  for (const api of setting.behaviour.removedApi) {
    for (const name of api.kind === 'column-option' ? api.names : []) {
      for (const { options, path } of columns) {
        if (!options[name]) continue;
        // Without `readonly` a column could be written again.
        const option = name === 'readonly' ? undefined : { name, of: { entity: id, path } };
        uses.push({ api, what: `The column option ${name}`, span: options[name].key, setting, option });
      }
    }
  }
  return uses;
});
