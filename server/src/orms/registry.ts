import { cached } from '../source/cached';
import { mikroOrm } from './mikro-orm/index';
import type { Orm } from './orm';
import { sequelize } from './sequelize/index';
import { typeorm } from './typeorm/index';

/** Where a wrapper applies the decorators of several, the first one's are read. */
export const orms: readonly Orm[] = [typeorm, mikroOrm, sequelize];

const ormsByModule = new Map<string, Orm | undefined>();

export function ormOfModule(module: string): Orm | undefined {
  return cached(ormsByModule, module, () => orms.find((orm) => orm.isModule(module)));
}
