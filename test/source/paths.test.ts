import { expect, test } from 'vitest';
import { isTestFile, isWithin } from '../../server/src/source/paths';

test.for([
  ['/app', '/app', true],
  ['/app', '/app/a.ts', true],
  ['/', '/app', true],
  ['C:/', 'C:/app', true],
  ['/app', '/apple/a.ts', false],
  ['/app/src', '/app', false],
  ['/app', '/lib/a.ts', false],
])('%s holds %s: %s', ([folder, file, expected]) => expect(isWithin(folder, file)).toBe(expected));

test.for([
  ['src/_testing/pump.ts', true],
  ['src/__tests__/pump.ts', true],
  ['src/pump.e2e-spec.ts', true],
  ['src/latest/pump.ts', false],
  ['src/load_testing/pump.ts', false],
])('%s is a test file: %s', ([file, expected]) => expect(isTestFile(file)).toBe(expected));
