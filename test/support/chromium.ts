import assert from 'node:assert/strict';
import { chromium, type Browser, type Page } from 'playwright-core';
import which from 'which';
import { lack } from './cli.js';

const installed = ['chromium', 'chromium-browser', 'google-chrome'].map((name) => which.sync(name, { nothrow: true }));
const executablePath = process.env.CHROME_BIN ?? installed.find(Boolean) ?? undefined;

export const launchChromium = () => chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });

/**
 * Gives a suite a browser, and each test a fresh page. A test fails if its page throws, breaks its content policy or
 * asks for anything that is not on loopback.
 */
export function useChromium(): { page: Page } {
  const current = {} as { page: Page };
  let browser: Browser | undefined;
  let complaints: string[];

  before(async function () {
    if (!executablePath) lack(this, 'Chromium, on the PATH or in CHROME_BIN');
    browser = await launchChromium();
  });

  beforeEach(async () => {
    complaints = [];
    const page = (current.page = await browser!.newPage({ viewport: { width: 1360, height: 820 } }));
    page.setDefaultTimeout(15_000);
    page.on('pageerror', (error) => complaints.push(String(error.stack)));
    page.on('console', (message) => /Content Security Policy/.test(message.text()) && complaints.push(message.text()));
    page.on('request', (request) => {
      if (!/^(file:|data:|http:\/\/127\.0\.0\.1:)/.test(request.url())) complaints.push(`fetched ${request.url()}`);
    });
  });

  afterEach(async () => {
    await current.page.close();
    assert.deepEqual(complaints, []);
  });

  after(() => browser?.close());
  return current;
}

/** How bright the page's background is, from 0 to 255. */
export async function brightness(page: Page): Promise<number> {
  const colour = await page.evaluate<string>('getComputedStyle(document.body).backgroundColor');
  return Number(/\d+/.exec(colour)?.[0]);
}
