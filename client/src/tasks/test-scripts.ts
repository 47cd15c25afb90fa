import { asRecord, type Manifest } from '../manifests';

/** `test` and its like, such as `test:e2e`, but for those that never end and npm's placeholder. */
export function testScriptsOf({ fields }: Manifest): string[] {
  return Object.entries(asRecord(fields.scripts))
    .filter(([name]) => /^(?:test|e2e)(?:$|[:_-])/.test(name) && !/watch|debug/.test(name))
    .filter(([, command]) => typeof command === 'string' && !command.includes('no test specified'))
    .map(([name]) => name)
    .sort((a, b) => Number(b === 'test') - Number(a === 'test'));
}
