import path from 'node:path';
import { ROOT } from '../../scripts/npm.mjs';

export const SCREENSHOTS = path.join(ROOT, '.cache', 'screenshots');

/** What a user does in a VS Code window, through Playwright. */
export class Workbench {
  constructor(page) {
    this.page = page;
    this.statusItem = page.locator('.statusbar-item[id$="ormlens.status"]');
    this.webview = page.frameLocator('iframe.webview >> visible=true').frameLocator('#active-frame');
    page.setDefaultTimeout(90_000);
  }

  see(selector, hasText) {
    return this.page.locator(selector, { hasText }).first().waitFor();
  }

  click(selector, hasText) {
    return this.page.locator(selector, { hasText }).first().click();
  }

  command(title) {
    return this.#quickOpen(`>${title}`, title);
  }

  async open(file) {
    await this.#quickOpen(file, file);
    await this.see('.tab.active', file);
  }

  async screenshot(name) {
    await this.page.screenshot({ path: path.join(SCREENSHOTS, `${name}.png`), animations: 'disabled' });
  }

  /** The box closes when anything else takes the focus, and lists only what is known by then: so it is tried again. */
  async #quickOpen(typed, label) {
    for (let attemptsLeft = 15; ; attemptsLeft--) {
      try {
        await this.page
          .locator('.command-center-center')
          .click({ timeout: 2000 })
          .catch(() => this.page.keyboard.press('F1'));
        await this.page.locator('.quick-input-box input').fill(typed, { timeout: 3000 });
        return await this.page
          .locator('.quick-input-list .label-name', { hasText: label })
          .first()
          .click({ timeout: 5000 });
      } catch (error) {
        if (attemptsLeft === 0) throw error;
        await this.page.keyboard.press('Escape');
      }
    }
  }
}
