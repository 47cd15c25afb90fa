const assert = require('node:assert/strict');
const { describe, it } = require('mocha');
const { languages, window, workspace } = require('vscode');
const {
  cursorAt,
  describePlace,
  eventually,
  execute,
  expectRules,
  findingsIn,
  remove,
  replace,
  tabs,
  uriOf,
  write,
} = require('./support.cjs');

const KEYLESS = `import { Column, Entity } from 'typeorm';
@Entity() export class Trailer { @Column() axles!: number; }`;

describe('diagnostics', () => {
  it('appear for a closed file, at the token, with the other side related', async () => {
    await expectRules('src/depot.ts', ['inverse-mismatch']);
    const [{ range, relatedInformation }] = findingsIn('src/depot.ts');
    assert.equal(await describePlace(uriOf('src/depot.ts'), range), 'src/depot.ts origin');
    assert.ok(relatedInformation.some(({ location }) => location.uri.path.endsWith('/haul.ts')));
  });

  it('follow unsaved text, across files', async () => {
    await replace('src/depot.ts', 'drivers!', 'crew!');
    await expectRules('src/driver.ts', ['inverse-missing']);
    await execute('workbench.action.files.revert');
    await expectRules('src/driver.ts', []);
  });

  it('do not flood other files from half-typed code', async () => {
    await replace('src/depot.ts', '  @Column({ unique: true })', '  @Column({ unique: ');
    await replace('src/truck.ts', '@PrimaryGeneratedColumn()', '@Column()');
    await expectRules('src/truck.ts', ['primary-key-missing']);
    assert.deepEqual([...findingsIn('src/driver.ts'), ...findingsIn('src/haul.ts')], []);
  });

  it('follow files that are created, renamed and deleted', async () => {
    await write('src/trailer.ts', KEYLESS);
    await expectRules('src/trailer.ts', ['primary-key-missing']);
    await workspace.fs.rename(uriOf('src/trailer.ts'), uriOf('src/fleet/trailer.ts'));
    await expectRules('src/trailer.ts', []);
    await expectRules('src/fleet/trailer.ts', ['primary-key-missing']);
    await remove('src/fleet');
    await expectRules('src/fleet/trailer.ts', []);
  });

  it('follow the config file', async () => {
    await write('ormlens.config.json', '// Known.\n{ "rules": { "inverse-mismatch": "off" } }');
    await expectRules('src/depot.ts', []);
    await remove('ormlens.config.json');
    await expectRules('src/depot.ts', ['inverse-mismatch']);
  });

  it('check the config file against its schema, and allow comments', async () => {
    await write('ormlens.config.json', '// Known.\n{ "rulez": {} }');
    const { document } = await window.showTextDocument(uriOf('ormlens.config.json'));
    assert.equal(document.languageId, 'jsonc');
    const fromSchema = () =>
      languages.getDiagnostics(document.uri).filter(({ source }) => source !== 'ormlens');
    await eventually(() =>
      assert.match(
        fromSchema()
          .map(({ message }) => message)
          .join('\n'),
        /^Property rulez is not allowed\.$/,
      ),
    );
    await remove('ormlens.config.json');
  });

  it('leave out advice when the setting says so', async () => {
    const advice = () =>
      languages.getDiagnostics(uriOf('src/haul.ts')).filter(({ source }) => source === 'ormlens');
    await replace('src/haul.ts', '@Index()', '');
    await eventually(() => assert.equal(advice().length, 1));
    await workspace.getConfiguration('ormlens').update('showInfo', false);
    await eventually(() => assert.deepEqual(advice(), []));
    await workspace.getConfiguration('ormlens').update('showInfo', undefined);
  });

  it('cover a second workspace folder while it is there', async () => {
    await write('../fleet/package.json', '{ "dependencies": { "typeorm": "0.3" } }');
    await write('../fleet/trailer.ts', KEYLESS);
    workspace.updateWorkspaceFolders(1, 0, { uri: uriOf('../fleet') });
    await expectRules('../fleet/trailer.ts', ['primary-key-missing']);
    await eventually(() => assert.ok(workspace.updateWorkspaceFolders(1, 1)));
    await expectRules('../fleet/trailer.ts', []);
  });

  it('come back after a restart, for unsaved text too', async () => {
    await replace('src/depot.ts', 'drivers!', 'crew!');
    await execute('ormlens.restart');
    await replace('src/truck.ts', '@PrimaryGeneratedColumn()', '@Column()');
    await expectRules('src/truck.ts', ['primary-key-missing']);
    await expectRules('src/driver.ts', ['inverse-missing']);
  });

  it("open their rule's page as a preview", async () => {
    await expectRules('src/depot.ts', ['inverse-mismatch']);
    await cursorAt('src/depot.ts', 'haul.ori¦gin)\n  arrivals');
    await execute('ormlens.explain');
    await eventually(() => assert.ok(tabs().some(({ label }) => label === 'Preview inverse-mismatch.md')));
  });
});
