import type { Page } from 'playwright-core';
import type { Target } from '../../../harness/open/target.js';
import type { Project, Run } from '../../support/cli.js';
import { pageAt } from '../../support/open-app.js';

/** A view's selector or text, or a test of the view. */
type View = string | ((target: Target) => boolean | undefined);

/** The page of `backcourt open`. A picture has no elements, so the feed tells where to point. */
export class OpenPage {
  private constructor(
    readonly page: Page,
    readonly app: { run: Run } & Awaited<ReturnType<typeof pageAt>>,
  ) {}

  static start(page: Page, project: Project, apk: string, started: Run[]): Promise<OpenPage> {
    return OpenPage.of(page, project.backcourt('open', apk, '--fixtures', 'fixtures', '--no-browser'), started);
  }

  static async of(page: Page, run: Run, started: Run[]): Promise<OpenPage> {
    started.push(run);
    const app = { run, ...(await pageAt(new URL((await run.prints(/http:\S+token=\S+(?=\s)/))[0]))) };
    page.setDefaultTimeout(60_000);
    await page.goto(app.url.href);
    return new OpenPage(page, app);
  }

  view(view: View): Promise<Target> {
    const fits = typeof view === 'string' ? ({ selector, text }) => [selector, text].includes(view) : view;
    return this.app.until(({ targets }) => targets?.findLast(fits), 90_000);
  }

  /** Moves the mouse to the middle of a view. */
  async point(view: View): Promise<{ x: number; y: number }> {
    const { left, right, top, bottom } = (await this.view(view)).bounds;
    const box = (await this.screen.boundingBox())!;
    const scale = box.width / Buffer.from(this.app.shown.picture!, 'base64').readUInt32BE(16);
    const at = { x: box.x + (scale * (left + right)) / 2, y: box.y + (scale * (top + bottom)) / 2 };
    await this.page.mouse.move(at.x, at.y);
    return at;
  }

  async click(view: View): Promise<void> {
    const { x, y } = await this.point(view);
    await this.page.mouse.click(x, y);
  }

  get screen() {
    return this.page.getByRole('application');
  }
  get keyboard() {
    return this.page.getByLabel('Text of the focused field');
  }
  get source() {
    return this.page.getByRole('region', { name: 'Source' });
  }
  get details() {
    return this.page.getByRole('region', { name: 'Details' });
  }
  row = (text: RegExp) => this.page.getByRole('row').filter({ hasText: text }).last();
  press = (name: string | RegExp) => this.page.getByRole('button', { name, exact: true }).first().click();

  async said(text: string | RegExp): Promise<void> {
    const status = this.page.getByRole('status');
    await status
      .getByText(text)
      .waitFor()
      .catch(async (cause) => {
        const instead = await status.or(this.page.getByRole('alert')).allInnerTexts();
        throw new Error(`The page never said ${text}. It says: ${instead.join(' | ')}`, { cause });
      });
  }
}
