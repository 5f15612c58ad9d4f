import assert from 'node:assert/strict';
import { remote } from 'webdriverio';
import { startAppium } from '../../harness/devices/appium/server.js';
import { ensureRuntime } from '../../harness/devices/embedded/runtime.js';

/** A WebdriverIO session on an embedded device, with no probe and no mock server, for the enclosing suite. */
export function embeddedSession(apk: () => string | Promise<string>) {
  let unread: string[] = [];
  const session = {
    appium: undefined as unknown as Awaited<ReturnType<typeof startAppium>>,
    browser: undefined as unknown as WebdriverIO.Browser,
    appId: '',

    async open(app: string) {
      session.browser = await remote({
        hostname: '127.0.0.1',
        port: Number(new URL(session.appium.url).port),
        logLevel: 'silent',
        connectionRetryCount: 0,
        waitforTimeout: 20_000,
        waitforInterval: 20,
        capabilities: {
          platformName: 'Android',
          'appium:automationName': 'Backcourt',
          'appium:app': app,
          'appium:autoLaunch': false,
        },
      });
      session.appId = (session.browser.capabilities as { appPackage: string }).appPackage;
    },

    mobile: (command: string, args = {}) => session.browser.executeScript(`mobile: ${command}`, [args]),
    shell: (command: string, ...args: string[]) => session.mobile('shell', { command, args }),
    byText: (text: string) => session.browser.$(`android=new UiSelector().text("${text}")`),
    state: () => session.mobile('queryAppState', { appId: session.appId }),

    /** The lines logged since the last one that was waited for, from the priority letter on. */
    async log() {
      const entries = (await session.browser.getLogs('logcat')) as { message: string }[];
      unread.push(...entries.map(({ message }) => message.replace(/^\S+ \S+ +\d+ +\d+ /, '')));
      return unread;
    },

    /** Waits for log lines that hold these texts, in this order. */
    async hear(...texts: string[]) {
      for (const text of texts) {
        const position = async () => (await session.log()).findIndex((line) => line.includes(text));
        await session.browser
          .waitUntil(async () => (await position()) >= 0)
          .catch(() => assert.fail(`The log never said "${text}". It said:\n${unread.join('\n')}`));
        const found = await position();
        unread = unread.slice(found + 1);
      }
    },

    async reset() {
      await session.mobile('clearApp', { appId: session.appId });
      await session.mobile('setConnectivity', { airplaneMode: false });
      await session.browser.setOrientation('PORTRAIT');
      (await session.log()).length = 0;
    },
  };

  before(async function () {
    this.timeout(900_000);
    const app = await apk();
    await ensureRuntime();
    session.appium = await startAppium({ warmDevices: ['embedded-1'] });
    await session.open(app);
  });
  beforeEach(() => session.reset());
  after(() => session.appium?.stop());
  return session;
}
