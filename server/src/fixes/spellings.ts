import type { Setting } from '../model/entity';
import type { Orm } from '../orms/orm';
import { orms } from '../orms/registry';
import { unclear, type Spelling } from '../orms/spelling';

export function ormOf({ orm }: Setting): Orm {
  return orms.find(({ name }) => name === orm) ?? unclear(`no ORM called ${orm}`);
}

export function spellingOf(setting: Setting): Spelling {
  return ormOf(setting).spelling;
}
