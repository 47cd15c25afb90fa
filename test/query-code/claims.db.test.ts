import { beforeAll, describe, expect, test } from 'vitest';
import { queryCodeRules } from '../../server/src/rules/query-code/index';
import { complaintsOf, runInOrm, workspaceOf } from '../proofs/real-orm';
import { ORM_STACKS } from '../support/stacks';
import { CLAIMS } from './claims';
import { familyOf, inFunction } from './models';

const NAMES = {
  typeorm: { AUTHOR: 'author', BOOK: 'book', REVIEW: 'review', AUTHOR_ID: '"authorId"', BOOK_ID: '"bookId"' },
  'mikro-orm': {
    AUTHOR: 'author',
    BOOK: 'book',
    REVIEW: 'review',
    AUTHOR_ID: 'author_id',
    BOOK_ID: 'book_id',
  },
  sequelize: {
    AUTHOR: '"Authors"',
    BOOK: '"Books"',
    REVIEW: '"Reviews"',
    AUTHOR_ID: '"authorId"',
    BOOK_ID: '"bookId"',
  },
};

const ROWS = `insert into AUTHOR (name) values ('a'), ('b'), ('c');
  insert into BOOK (AUTHOR_ID, isbn_code) values (1, 'i'), (2, 'i'), (3, 'i'); insert into REVIEW (BOOK_ID) values (1), (1);`;
const TOPICS = 'insert into topic default values; insert into book_topics_topic values (1, 1);';

function mappingOf({ stack, code, leaves }) {
  const family = stack.replace(/-[\d.]+$/, '');
  const spell = (sql) => JSON.stringify(sql.replace(/\b[A-Z_]{4,}\b/g, (name) => NAMES[family][name]));
  const { api, models } = familyOf(stack);
  return {
    source: `${api}\n${models}\n${inFunction(stack, code)}`,
    // `meet` holds its first caller until there is a second.
    trial: `async ({ orm, sql }) => {
      await sql(${spell(ROWS + (family === 'typeorm' ? TOPICS : ''))});
      const waiting = [];
      const meet = () => new Promise((resolve) => waiting.push(resolve) === 2 && waiting.forEach((each) => each()));
      const gives = await run(orm.manager ?? orm.em?.fork(), 1, [], { meet });
      return { gives, leaves: ${leaves ? `(await sql(${spell(leaves[0])}))[0].n` : undefined} };
    }`,
  };
}

describe.each(ORM_STACKS)('%s', (stack) => {
  const claims = CLAIMS.filter((claim) => claim.stack === stack);
  let outcomes;
  beforeAll(async () => {
    outcomes = await runInOrm(stack, claims.map(mappingOf));
  });

  test.each(claims.map((claim, at) => [claim.name, claim, at]))('%s', (_, claim, at) => {
    const { says, gives, throws, leaves } = claim;
    expect(outcomes[at]).toEqual(
      throws
        ? { stage: 'use', error: expect.stringMatching(throws) }
        : { value: { gives, leaves: leaves?.[1] } },
    );
    const complaints = complaintsOf(workspaceOf(stack, mappingOf(claim))).filter((complaint) =>
      queryCodeRules.some(({ id }) => complaint.includes(` ${id}:`)),
    );
    expect(complaints).toEqual(says ? [expect.stringMatching(says.replace(/^(\S+ \S+) ?/, '^$1:.*'))] : []);
  });
});
