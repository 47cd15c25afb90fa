import type { Intent } from '../../test-runs/log-format';
import { markEntries, type Entry } from '../operations';
import type { Class, Patch } from '../patch';

interface Association {
  source: { name: string };
  target: { name: string };
  as: string;
}

function mark<Self>(target: object, methods: string, entry?: Entry<Self>): void {
  markEntries(target, methods.split(' '), { orm: 'sequelize', ...entry });
}

/** An `include` with `separate` comes this way too, with all the parents at once. */
function describeGet({ source, target, as }: Association, [parents]: [unknown]): Intent {
  if (Array.isArray(parents)) return { entity: target.name };
  return { entity: target.name, lazy: true, relation: `${source.name}.${as}` };
}

function patchModel(Model: Class): void {
  mark(Model, 'findAll aggregate count findAndCountAll findOrCreate findCreateFind', {
    describe: ({ name }: { name: string }) => ({ entity: name }),
  });
  mark(Model, 'bulkCreate upsert update destroy restore increment', { role: 'write' });
  mark(Model.prototype, 'save destroy restore', { role: 'write' });
  mark(Model, 'sync drop', { role: 'setup' });
}

function patchAssociation({ prototype }: Class): void {
  mark(prototype, 'get', { describe: describeGet });
  mark(prototype, 'count has', { describe: ({ target }: Association) => ({ entity: target.name }) });
  mark(prototype, 'set add remove create', { role: 'write' });
}

function patchSequelize({ prototype }: Class): void {
  mark(prototype, 'query', { isLowLevel: true });
  mark(prototype, 'sync drop truncate', { role: 'setup' });
}

export const sequelizePatches: Patch[] = [
  { file: 'sequelize/lib/model.js', apply: patchModel },
  { file: 'sequelize/lib/sequelize.js', apply: patchSequelize },
  ...['belongs-to', 'belongs-to-many', 'has-many', 'has-one'].map((kind) => ({
    file: `sequelize/lib/associations/${kind}.js`,
    apply: patchAssociation,
  })),
];
