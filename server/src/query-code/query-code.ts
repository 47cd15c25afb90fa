import type { EntityGraph } from '../model/graph';
import type { Composition } from './compose/composition';
import type { Listing } from './project/graphql-types';
import type { Purpose } from './project/purpose';
import type { SideFiles } from './project/side-files';
import type { FunctionId, Summary } from './summary/summary';

/** What the rules on query code read. */
export interface QueryCode {
  graph: EntityGraph;
  /** The functions of the files that are checked, less those that do nothing with entities. */
  functions: Summary[];
  /** Those of `functions` that serve the application: no tests, migrations or seeds. */
  serving: Summary[];
  /** What the calls of `serving` lead to. */
  calls: Composition;
  /** Any function of the project. */
  summaryOf: (id: FunctionId) => Summary | undefined;
  purposeOf: (file: string) => Purpose;
  /** How a GraphQL type comes to be many in one response: in a list, or as a part of a list's items. */
  listingOf: (type: string) => Listing | undefined;
  /** Whether any source file of the project, or any of its side files, has such text. */
  shows: (sign: RegExp | undefined, where?: SideFiles) => boolean;
  /** How often the project's text, tests apart, has such a sign. */
  count: (sign: RegExp) => number;
}
