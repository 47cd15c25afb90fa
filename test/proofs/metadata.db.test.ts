import { beforeAll, describe, expect, inject, test } from 'vitest';
import { runSql } from '../support/postgres';
import { ORM_STACKS } from '../support/stacks';
import { describeEntity, factsOf } from './model-facts';
import { complaintsOf, runInOrm, workspaceOf } from './real-orm';
import { mikroOrmSamples } from './samples/mikro-orm';
import { sequelizeSamples } from './samples/sequelize';
import { typeormSamples } from './samples/typeorm';

const SAMPLES = [...typeormSamples, ...mikroOrmSamples, ...sequelizeSamples];

/** Lets PostgreSQL say which spellings are one type. */
async function canonicalTypes(entities) {
  const types = [...new Set(entities.flatMap(({ columns }) => columns.flatMap(({ type }) => type ?? [])))];
  const spelt = types.map((type) =>
    type
      .toLowerCase()
      .replace('bigserial', 'bigint')
      .replace('serial', 'int')
      .replace(/^simple-.*/, 'text'),
  );
  const query = {
    text: 'select coalesce(to_regtype(name)::text, name) as type from unnest($1::text[]) name',
    values: [spelt],
  };
  const { rows } = await runSql(inject('postgresUrl'), query);
  return (type) => rows[types.indexOf(type)].type;
}

describe.each(ORM_STACKS)('the model agrees with the metadata of %s', (stack) => {
  const samples = SAMPLES.filter(({ on }) => on.includes(stack));
  let outcomes;
  beforeAll(async () => {
    outcomes = await runInOrm(stack, samples, { describes: true });
  });

  test.for(samples)('$title', async (sample) => {
    const { value: real, error } = outcomes[samples.indexOf(sample)];
    expect(error).toBeUndefined();
    const workspace = workspaceOf(stack, sample);
    const graph = workspace.graph();
    const ours = [...graph.entities.values()]
      .filter(({ name }) => real.some((each) => each.name === name))
      .map((entity) => describeEntity(graph, entity));
    const canonical = await canonicalTypes([...real, ...ours]);
    const [theirs, mine] = [real, ours].map(
      (all) => new Map(all.flatMap((each) => [...factsOf(each, canonical)])),
    );

    // An ORM may leave an inverse unset where only the other side names it.
    const isClaim = ([fact]) => theirs.has(fact) || !fact.endsWith(' inverse');
    const wrong = [...mine].filter(isClaim).filter(([fact, value]) => theirs.get(fact) !== value);
    expect.soft(wrong.map(([fact, value]) => `${fact} is ${theirs.get(fact)}, not ${value}`)).toEqual([]);

    // The type of a bare key column is that of the target's key, so the model does not repeat it.
    const keys = real.flatMap(({ name, relations }) =>
      relations.flatMap(({ key = [] }) => key.map((column) => `${name} column ${column} type`)),
    );
    const unknown = [...theirs.keys()].filter((fact) => !mine.has(fact) && !keys.includes(fact));
    expect.soft(unknown.filter((fact) => !sample.unknown?.test(fact))).toEqual([]);
    expect.soft(complaintsOf(workspace)).toEqual([]);
  });
});
