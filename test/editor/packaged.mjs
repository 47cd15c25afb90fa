// Installs the packaged extension, and uses it by pointer and keys as a new user would.
import assert from 'node:assert/strict';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { ROOT } from '../../scripts/npm.mjs';
import { SCREENSHOTS, Workbench } from './workbench.mjs';
import { createApplication, createProfile, writeJson } from './workspace.mjs';

const STEPS = {
  async 'does nothing until the workspace is trusted'(editor) {
    await editor.see('.statusbar-item', 'Restricted Mode');
    await editor.open('package.json');
    await editor.page.keyboard.press('F1');
    await editor.page.locator('.quick-input-box input').fill('>ORM Lens: Show entity diagram');
    await editor.see('.quick-input-list', /No matching commands|similar commands/);
    assert.equal(await editor.page.locator('.quick-input-list', { hasText: 'ORM Lens' }).count(), 0);
    await editor.page.keyboard.press('Escape');
    await editor.click('.statusbar-item', 'Restricted Mode');
    await editor.page
      .getByRole('button', { name: /^Trust(?! Parent)/ })
      .first()
      .click();
  },

  async 'starts no server without an ORM'(editor) {
    await editor.command('ORM Lens: Show entity diagram');
    await editor.see('.notification-toast', 'No package in this workspace depends on');
    assert.equal(await editor.statusItem.count(), 0);
    await editor.command('Notifications: Clear All Notifications');
    await editor.command('View: Close All Editors');
  },

  async 'starts when a nested package gains an ORM'(editor, folder) {
    copyFileSync(
      new URL('fixtures/freight/package.json', import.meta.url),
      path.join(folder, 'freight/package.json'),
    );
    await editor.statusItem.getByText('4 entities').waitFor();
  },

  async 'shows a squiggle, whose link opens the page of its rule'(editor) {
    await editor.open('depot.ts');
    await editor.see('.squiggly-error');
    await editor.command('Go to Next Problem (Error, Warning, Info)');
    await editor.click('.marker-widget a.code-link', 'inverse-mismatch');
    await editor.webview.getByRole('heading', { name: 'What goes wrong' }).waitFor();
    await editor.screenshot('rule-page');
    await editor.command('View: Close All Editors');
  },

  async 'collects a run, and shows a lens that opens the queries'(editor) {
    await editor.open('timetable.ts');
    await editor.command('ORM Lens: Run tests with query collection');
    await editor.see('.codelens-decoration a', 'N+1 on Depot.departures');
    await editor.screenshot('run');
    await editor.command('View: Toggle Panel Visibility');
    await editor.command('View: Toggle Primary Side Bar Visibility');
    await editor.click('.codelens-decoration a', 'N+1 on Depot.departures');
    await editor.see('.view-line', /FROM/);
    await editor.see('.detected-link');
    await editor.screenshot('queries');
    await editor.command('View: Close All Editors');
  },

  async 'draws the diagram, with its marks'(editor) {
    await editor.open('depot.ts');
    await editor.see('.codelens-decoration a', '20 lazy loads');
    await editor.command('ORM Lens: Show entity diagram');
    await editor.webview.getByRole('button', { name: 'Depot.arrivals' }).locator('.badge.error').waitFor();
    await editor.webview
      .getByRole('button', { name: 'Depot.departures' })
      .locator('.badge.n-plus-one')
      .waitFor();
    await editor.screenshot('diagram');
  },

  async 'zooms and pans the diagram by keys'({ webview }) {
    const press = (key) => webview.getByRole('main').press(key);
    const expectTransform = (start) =>
      webview.locator(`.scene[style*="transform: ${start}"]`).waitFor({ state: 'attached' });
    const fitted = await webview.locator('.scene').evaluate(({ style }) => style.transform);
    await press('ArrowLeft');
    await webview.locator(`.scene:not([style*="${fitted}"])`).waitFor({ state: 'attached' });
    await press('+');
    await expectTransform('scale(1.25)');
    await press('0');
    await expectTransform(fitted);
  },

  async 'goes from the diagram to the source, by pointer and by keys'(editor) {
    await editor.webview.getByRole('button', { name: 'Haul.truck' }).click();
    await editor.see('.tab.active', 'haul.ts');
    await editor.webview.getByRole('combobox').fill('dri');
    await editor.webview.getByRole('combobox').press('Enter');
    await editor.webview.getByText('Driver and 1 neighbour, of 4 entities').waitFor();
    await editor.webview.getByRole('button', { name: 'Driver.home' }).press('Enter');
    await editor.see('.tab.active', 'driver.ts');
  },

  async 'redraws the diagram as files change, with names kept as text'(editor, folder) {
    await editor.webview.getByRole('button', { name: 'Show all' }).click();
    const source = `import { Entity, PrimaryColumn } from 'typeorm';
      @Entity() export class Trailer { @PrimaryColumn() '<img src=x>'!: number; }`;
    writeFileSync(path.join(folder, 'freight/src/trailer.ts'), source);
    await editor.webview.getByText('<img src=x>').waitFor();
    assert.equal(await editor.webview.locator('img').count(), 0);
  },

  async 'follows the colour theme'(editor) {
    const look = (style) =>
      editor.webview
        .locator(`body.vscode-${style} .entity`)
        .first()
        .evaluate((card) => card.computedStyleMap().get('background-color').toString());
    const dark = await look('dark');
    await editor.command('Preferences: Toggle between Light/Dark Themes');
    assert.notEqual(await look('light'), dark);
    await editor.screenshot('diagram-light');
  },
};

export async function testPackaged(launcher, scratch) {
  const folder = path.dirname(writeJson(path.join(scratch, 'shop/package.json'), { name: 'shop' }));
  writeJson(path.join(createApplication(path.join(folder, 'freight')), 'package.json'), { name: 'freight' });
  const vsix = path.join(scratch, 'ormlens.vsix');
  await createVSIX({
    cwd: ROOT,
    packagePath: vsix,
    dependencies: false,
    allowMissingRepository: true,
    rewriteRelativeLinks: false,
  });
  mkdirSync(SCREENSHOTS, { recursive: true });

  const { page, close } = await launcher.openInstalled({ profile: createProfile(scratch), vsix, folder });
  const editor = new Workbench(page);
  await page.setViewportSize({ width: 1440, height: 720 });
  console.log('\n  the packaged extension');
  try {
    for (const [name, step] of Object.entries(STEPS)) {
      await step(editor, folder);
      console.log(`    ✔ ${name}`);
    }
  } catch (error) {
    await editor.screenshot('failure');
    throw error;
  } finally {
    await close();
  }
}
