import { expect, test } from 'vitest';
import { nearestName } from '../../server/src/findings/nearest-name';

test.each([
  ['cdoe', 'code'],
  ['titel', 'title'],
  ['Title', 'title'],
  ['ownr', 'owner'],
  ['cost', undefined],
  ['code', undefined],
])('%s is a slip for %s', (name, meant) => {
  expect(nearestName(name, ['code', 'title', 'owner'])).toBe(meant);
});
