import type { Loop } from '../../test-runs/evidence';

interface Advice {
  /** How to load a relation with its owners. */
  relation: (property: string) => string;
  /** How to find the rows of many keys at once. */
  batch: string;
}

const BY_ORM: Partial<Record<string, Advice>> = {
  typeorm: {
    relation: (property) =>
      `relations: ${property.split('.').reduceRight((inner, name) => `{ ${name}: ${inner} }`, 'true')}`,
    batch: 'In([…])',
  },
  'mikro-orm': { relation: (property) => `populate: ['${property}']`, batch: '{ $in: […] }' },
  sequelize: { relation: (property) => `include: ['${property}']`, batch: '{ [Op.in]: […] }' },
};

/** What to do about an N+1, in the terms of the ORM that ran it. */
export function adviceFor({ query: { site }, isRecursive }: Loop): string {
  const advice = BY_ORM[site.orm ?? ''];
  if (isRecursive) return 'Load the flat list once and link it in memory.';
  if (!advice || !(site.lazy || site.entity))
    return 'Fetch the rows of all the keys in one query, with IN or a join.';
  if (!site.lazy) return `Fetch them all before the loop with ${advice.batch}, or load them as a relation.`;
  const [owner, ...path] = site.relation?.split('.') ?? [];
  if (owner === undefined) return `Load it with the entities that point at it: ${advice.relation('…')}.`;
  return `Load it in the query that finds each ${owner}: ${advice.relation(path.join('.'))}.`;
}
