import { expect, test } from 'vitest';
import { mappingRules } from '../../server/src/rules/mapping/index';
import { FAULTS } from '../proofs/faults/index';

// Each error that a rule's own tests see must have a proof on that stack as well: see rule-tests.ts.
test.for(mappingRules.filter(({ severity }) => severity === 'error').map(({ id }) => id))(
  '%s has a proof',
  (id) => {
    expect(FAULTS.filter(({ rule, severity = 'error' }) => rule === id && severity === 'error')).not.toEqual(
      [],
    );
  },
);

test('every mapping rule has tests of its own', () => {
  const files = Object.keys(import.meta.glob('./*.test.ts'));
  expect(files).toEqual(expect.arrayContaining(mappingRules.map(({ id }) => `./${id}.test.ts`)));
});
