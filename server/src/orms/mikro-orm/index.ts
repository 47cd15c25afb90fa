import type { Orm } from '../orm';
import { behaviourOf } from './behaviour';
import { readEntity } from './entity';
import { queries } from './queries';
import { schemaAsClasses } from './schema';
import { spelling } from './spelling';

export const mikroOrm: Orm = {
  name: 'mikro-orm',
  // The Nest adapter and the highlighters are versioned apart from the ORM.
  isModule: (module) => /^@mikro-orm\/(?!nestjs|\w+-highlighter)/.test(module) || module === 'mikro-orm',
  setUp: {
    mention: /mikro-?orm/i,
    options: ['namingStrategy', 'metadataProvider'],
    strategies: { UnderscoreNamingStrategy: 'default', EntityCaseNamingStrategy: 'entity-case' },
  },
  behaviourOf,
  spelling,
  queries,
  entityDecorators: ['Entity', 'Embeddable'],
  schemaFunctions: ['EntitySchema', 'defineEntity'],
  baseClasses: ['BaseEntity', 'LoadableBaseEntity'],
  schemaAsClasses,
  read: readEntity,
};
