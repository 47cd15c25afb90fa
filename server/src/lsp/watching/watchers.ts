import type { Project } from '../projects/project';

export interface Watchers {
  /** Makes sure that changes in these projects are heard of. Called again whenever their files change. */
  cover(projects: Project[]): void | Promise<void>;
}
