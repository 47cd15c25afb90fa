import { expect, test } from 'vitest';
import { didYouMean, nearestName } from '../../server/src/findings/nearest-name';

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

test('a suggestion is blind to case', () => {
  expect(didYouMean('WARNING', ['error', 'warning'])).toBe('Did you mean "warning"?');
});
