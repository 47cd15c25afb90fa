import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode, encode } from '../../server/src/source/encoding';
import { SourceText } from '../../server/src/source/source-text';

test('any bytes survive decoding and encoding', () => {
  const starts = fc.constantFrom([], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xfe, 0xff], [0x61, 0]);
  const property = fc.property(starts, fc.uint8Array(), (start, rest) => {
    const bytes = Buffer.from([...start, ...rest]);
    const { text, encoding } = decode(bytes);
    expect(encode(text, encoding)).toEqual(bytes);
  });
  fc.assert(property, { seed: 7, numRuns: 500 });
});

test('UTF-8 with stray bytes keeps its characters, and its bytes', () => {
  const part = fc.oneof(fc.string({ unit: 'binary', maxLength: 3 }), fc.uint8Array({ maxLength: 2 }));
  const property = fc.property(fc.array(part), (parts) => {
    const bytes = Buffer.concat(['Größe 📦 ', ...parts].map((each) => Buffer.from(each)));
    const { text, encoding } = decode(bytes);
    expect(text).toMatch(/^Größe 📦 /);
    expect(encode(text, encoding)).toEqual(bytes);
  });
  fc.assert(property, { seed: 7, numRuns: 500 });
});

test('positions count from 1, over every kind of line break', () => {
  const source = new SourceText('/a.ts', 'a\r\nb\rc\n😀d');
  expect(source.positionAt(source.text.indexOf('d'))).toEqual({ line: 4, column: 3 });
  expect([1, 2, 3, 4, 5].map((line) => source.line(line))).toEqual(['a', 'b', 'c', '😀d', '']);
  expect(source.offsetAt(3, 1)).toBe(source.text.indexOf('c'));
});
