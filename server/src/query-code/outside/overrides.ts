import { orms } from '../../orms/registry';
import { API_METHODS } from '../project/candidates';
import type { RepositoryShape } from './shape';

const REMOVED_METHODS = orms.flatMap(({ behaviourOf }) =>
  behaviourOf(undefined).removedApi.flatMap(({ kind, names }) => (kind === 'method' ? names : [])),
);

/** A repository with members of the project's own. Any that are out of sight may bring back what the ORM removed. */
export function withMembers<T extends RepositoryShape>(repository: T, names: string[], complete: boolean): T {
  const own = names.filter((name) => API_METHODS.has(name));
  return {
    ...repository,
    overrides: [...repository.overrides, ...own, ...(complete ? [] : REMOVED_METHODS)],
  };
}
