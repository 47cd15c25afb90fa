import { beforeAll, describe, expect, test } from 'vitest';
import { runInOrm, workspaceOf } from './real-orm';
import { MIKRO_ORM, TYPEORM } from './stacks';

// Every way to write the two sides of one relation, held against what the ORM does with it.

const KINDS = ['ManyToOne', 'OneToMany', 'OneToOne', 'ManyToMany'];
const JOINS = { OneToOne: '@JoinColumn()', ManyToMany: '@JoinTable()' };
const LINKS = { ManyToOne: ['inversedBy'], OneToMany: ['mappedBy'] };

const typeormSides = KINDS.flatMap((kind) =>
  [...new Set(['', JOINS[kind] ?? ''])].flatMap((join) =>
    [true, false].map((names) => ({
      kind,
      names,
      write: (target, own, inverse) =>
        `@${kind}(() => ${target}${names ? `, '${inverse}'` : ''}) ${join} ${own}?: ${target}${kind.endsWith('Many') ? '[]' : ''};`,
    })),
  ),
);

const mikroOrmSides = KINDS.flatMap((kind) =>
  [undefined, ...(LINKS[kind] ?? ['inversedBy', 'mappedBy'])].map((link) => ({
    kind,
    names: link !== undefined,
    write: (target, own, inverse) =>
      `@${kind}({ entity: () => ${target}${link ? `, ${link}: '${inverse}'` : ''}, nullable: true }) ${own}${kind.endsWith('Many') ? ` = new Collection<${target}>(this)` : `?: Rel<${target}>`};`,
  })),
);

/** Links rows through one side, and tells what each side then loads. Runs in the ORM's process. */
async function link({ save, load, sql }, [Own, Other], [own, other], isMany) {
  await sql('truncate bolt, nut cascade');
  const linked = async (entity, property, row) => {
    const loaded = (await load(entity, property)).find(({ id }) => id === row.id)[property];
    return [loaded?.getItems?.() ?? loaded ?? []].flat().length;
  };
  const attempt = (action) => action().catch(() => 'throws');
  const items = [await save(Other, {}), await save(Other, {})].slice(0, isMany ? 2 : 1);
  const saved = await attempt(() => save(Own, { [own]: isMany ? items : items[0] }));
  const row = saved === 'throws' ? await save(Own, {}) : saved;
  return {
    saves: saved !== 'throws',
    loads: await attempt(async () => (await linked(Own, own, row)) === items.length),
    shows: await attempt(async () => (await linked(Other, other, items[0])) === 1),
  };
}

function pairsOf(sides, id) {
  return sides.flatMap((bolt, at) =>
    sides.slice(at).map((nut) => {
      const members = [bolt.write('Nut', 'nut', 'bolt'), nut.write('Bolt', 'bolt', 'nut')];
      return {
        title: members.join(' '),
        isOneRelation: bolt.names || nut.names,
        source: ['Bolt', 'Nut']
          .map((name, at) => `@Entity() export class ${name} { ${id} id!: number; ${members[at]} }`)
          .join('\n'),
        trial: `async (session) => ({
          'Bolt.nut': await (${link})(session, [Bolt, Nut], ['nut', 'bolt'], ${bolt.kind.endsWith('Many')}),
          'Nut.bolt': await (${link})(session, [Nut, Bolt], ['bolt', 'nut'], ${nut.kind.endsWith('Many')}),
        })`,
      };
    }),
  );
}

describe.each([...TYPEORM, ...MIKRO_ORM])('the two sides of a relation in %s', (stack) => {
  const pairs = TYPEORM.includes(stack)
    ? pairsOf(typeormSides, '@PrimaryGeneratedColumn()')
    : pairsOf(mikroOrmSides, '@PrimaryKey()');
  let outcomes;
  beforeAll(async () => {
    outcomes = await runInOrm(stack, pairs);
  });

  test.for(pairs.map((pair) => [pair.title, pair]))('%s', ([, pair]) => {
    const outcome = outcomes[pairs.indexOf(pair)];
    const findings = workspaceOf(stack, pair)
      .check()
      .findings.filter(({ severity }) => severity !== 'info');
    const says = (words) => findings.filter(({ message }) => message.includes(words));
    const isBroken =
      outcome.stage !== undefined ||
      Object.values(outcome.value).some(
        ({ saves, loads, shows }) => !saves || loads !== true || (pair.isOneRelation && shows !== true),
      );
    const seen = JSON.stringify([
      outcome,
      findings.map(({ severity, message }) => `${severity}: ${message}`),
    ]);

    expect(says('refuse to start').length > 0, seen).toBe(outcome.stage === 'start');
    if (isBroken) expect(findings.length, seen).toBeGreaterThan(0);
    else
      expect(
        findings.filter(({ severity }) => severity === 'error'),
        seen,
      ).toEqual([]);
    if (outcome.stage) return;
    for (const { subject } of says('loading it will throw'))
      expect(outcome.value[subject].loads, seen).toBe('throws');
    for (const { subject } of says('this side still loads'))
      expect(outcome.value[subject].loads, seen).toBe(true);
    for (const { subject } of says('missing on the other'))
      expect(outcome.value[subject].shows, seen).not.toBe(true);
    const throwing = Object.values(outcome.value).filter(({ loads }) => loads === 'throws');
    if (throwing.length > 0)
      expect(
        findings.map(({ severity }) => severity),
        seen,
      ).toContain('error');
  });
});
