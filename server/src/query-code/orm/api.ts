import type { RemovedApi } from '../../model/behaviour';
import type { EntityId, Written } from '../../model/member';
import type { QueryApi } from '../../orms/query-api';
import { orms } from '../../orms/registry';
import type { Walk } from '../walk/walk';

const REMOVED = new Set(
  orms.flatMap(({ name: orm, behaviourOf }) =>
    behaviourOf(undefined).removedApi.flatMap(({ kind, names }) =>
      names.map((name) => `${orm} ${kind} ${name}`),
    ),
  ),
);

const WITH_IDENTITY_MAP = new Set(
  orms.filter(({ behaviourOf }) => behaviourOf(undefined).queries.identityMap).map(({ name }) => name),
);

// An object or a condition is walked before it is known which ORM it is for, so these hold the words of all.
const apis = orms.map(({ queries }) => queries);
export const LIST_KEYS: ReadonlySet<string> = new Set(
  apis.flatMap(({ operatorKeys }) =>
    [...operatorKeys].flatMap(([key, does]) => (does === 'list' ? key : [])),
  ),
);
export const OPERATOR_HOLDERS: readonly string[] = apis.flatMap(({ operatorHolder }) => operatorHolder ?? []);
export const LOAD_OPTIONS: ReadonlySet<string> = new Set(
  apis.flatMap(({ options }) =>
    [...options].flatMap(([name, role]) => (/load|include|eager|obscure|raw/.test(role) ? name : [])),
  ),
);
export const STATE_PROPERTIES: ReadonlySet<string> = new Set(
  apis.flatMap(({ stateProperties }) => stateProperties),
);
export const LOADED_TESTS: readonly string[] = apis.flatMap(({ wrappers }) => wrappers?.loadedTest ?? []);

export function apiOf(orm: string): QueryApi {
  const found = orms.find(({ name }) => name === orm);
  if (!found) throw new Error(`There is no ORM called ${orm}.`);
  return found.queries;
}

export function hasIdentityMap(orm: string): boolean {
  return WITH_IDENTITY_MAP.has(orm);
}

/** Notes a use of API if some version of the ORM has removed it. */
export function noteApi(
  kind: RemovedApi['kind'],
  { value, span }: Written<string>,
  orm: string,
  entity: EntityId,
  walk: Walk,
): void {
  if (REMOVED.has(`${orm} ${kind} ${value}`) && walk.outside.ormOf(entity) === orm && !walk.replaying)
    walk.names.api.push({ span, entity, kind, name: value });
}
