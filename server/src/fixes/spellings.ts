import type { Setting } from '../model/entity';
import { spelling as mikroOrm } from '../orms/mikro-orm/spelling';
import type { Orm } from '../orms/orm';
import { orms } from '../orms/registry';
import { spelling as sequelize } from '../orms/sequelize/spelling';
import { unclear, type Spelling } from '../orms/spelling';
import { spelling as typeorm } from '../orms/typeorm/spelling';

const SPELLINGS: Partial<Record<string, Spelling>> = { typeorm, 'mikro-orm': mikroOrm, sequelize };

export function ormOf({ orm }: Setting): Orm {
  return orms.find(({ name }) => name === orm) ?? unclear(`no ORM called ${orm}`);
}

export function spellingOf({ orm }: Setting): Spelling {
  return SPELLINGS[orm] ?? unclear(`no spelling for ${orm}`);
}
