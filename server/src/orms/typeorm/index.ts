import type { Orm } from '../orm';
import { behaviourOf } from './behaviour';
import { ENTITY_DECORATORS, readEntity } from './entity';
import { queries } from './queries';
import { schemaAsClasses } from './schema';
import { spelling } from './spelling';

export const typeorm: Orm = {
  name: 'typeorm',
  // Forks keep the name under their own scope; the frameworks' adapters of that name are not the ORM.
  isModule: (module) =>
    /^(?:@(?!(?:nestjs|tsed|midwayjs|foal|adminjs|auth)\/)[\w.-]+\/)?typeorm(?:\/|$)/.test(module),
  // Forks and adapters number their releases as they like.
  isVersionedBy: (name) => name === 'typeorm',
  setUp: {
    mention: /typeorm|DataSource/i,
    options: ['namingStrategy', 'entityPrefix'],
    strategies: {
      DefaultNamingStrategy: 'default',
      NamingStrategyV03: 'default',
      SnakeNamingStrategy: 'snake-case',
    },
  },
  behaviourOf,
  spelling,
  queries,
  entityDecorators: ENTITY_DECORATORS,
  schemaFunctions: ['EntitySchema'],
  baseClasses: ['BaseEntity'],
  schemaAsClasses,
  read: readEntity,
};
