import { expect, test } from 'vitest';
import { expectFindings } from '../support/findings';

test.each([
  ['Promise<Stop | null>', true, true],
  ['Promise<Stop> | null', true, false],
  ['Promise<Stop> | undefined', true, false],
  ['Promise<Stop> | null', false, true],
  ['Promise<Stop> | Stop', false, false],
  ['Later<Stop>', true, false],
])('TypeORM: %s with strict %s is lazy: %s', (type, strict, isLazy) => {
  const code = `import { Entity, ManyToOne, PrimaryColumn, type EntityManager } from 'typeorm';
    type Later<T> = Promise<T>;
    @Entity() class Stop { @PrimaryColumn() id!: number; @ManyToOne(() => Stop) next!: ${type} }
    async function run(em: EntityManager) {
      for (const stop of await em.find(Stop)) await stop.${isLazy ? '«next»' : 'next'};
    }`;
  expect(expectFindings('query-in-loop', code, { compilerOptions: { strict } })).toHaveLength(Number(isLazy));
});
