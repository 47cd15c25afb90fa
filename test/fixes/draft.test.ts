import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyEdits, Draft } from '../../server/src/fixes/text/draft';
import { SourceText } from '../../server/src/source/source-text';

test('edits made one after another add up to separate edits of the original', () => {
  const word = fc.stringMatching(/^[a-z]{0,4}$/);
  const steps = fc.array(fc.tuple(fc.nat(), fc.nat(5), word), { maxLength: 12 });
  const original = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
  fc.assert(
    fc.property(steps, (splices) => {
      const draft = new Draft(new SourceText('/app.ts', original));
      let expected = original;
      for (const [at, length, text] of splices) {
        const start = at % (expected.length + 1);
        const end = Math.min(start + length, expected.length);
        draft.splice({ start, end, text });
        expected = expected.slice(0, start) + text + expected.slice(end);
      }
      const { edits } = draft;
      expect(applyEdits(original, edits)).toBe(expected);
      edits.forEach(({ start }, at) => expect(start).toBeGreaterThan(edits[at - 1]?.end ?? -1));
      for (const letter of expected.match(/[A-Z]/g) ?? []) {
        const start = original.indexOf(letter);
        expect(expected[draft.startOf({ start, end: start + 1 })]).toBe(letter);
      }
    }),
    { seed: 5, numRuns: 300 },
  );
});
