import type { DriverCaps, Element, W3CDriverCaps } from '@appium/types';
import { DeviceSettings, errorFromW3CJsonCode, errors } from 'appium/driver.js';
import { frameScripts } from '../driver.js';
import { DeviceRefusal, type EmbeddedDevice } from '../embedded/device.js';
import { activateApp, installApp, startOrThrow } from './apps.js';
import { DeviceCommands } from './device-commands.js';
import { deviceNamed } from './devices.js';
import { launcherWords } from './intent.js';
import { runMobile } from './mobile/index.js';
import { checkSetting, needsBrowser, refusalOf } from './refusals.js';
import { addedRoutes, cssToNative } from './uiautomator2.js';

const constraints = {
  app: { isString: true },
  appPackage: { isString: true },
  appActivity: { isString: true },
  autoLaunch: { isBoolean: true },
  autoGrantPermissions: { isBoolean: true },
} as const;

type Caps = W3CDriverCaps<typeof constraints>;

/** The Appium driver of the embedded device: `automationName: 'Backcourt'`. */
export class EmbeddedDriver extends DeviceCommands<typeof constraints> {
  /** @internal */
  static newMethodMap = addedRoutes;

  override desiredCapConstraints = constraints;
  override locatorStrategies = [
    'id',
    'accessibility id',
    'class name',
    'xpath',
    'css selector',
    '-android uiautomator',
  ];
  override supportedLogTypes = {
    logcat: { description: "The device's log", getter: (): Promise<object[]> => this.#newLogEntries() },
  };
  override settings = new DeviceSettings({}, async (name, value) => {
    checkSetting(String(name), value);
    await this.ui('POST', 'appium/settings', { settings: { [name]: value } });
  });

  /** @internal */
  device!: EmbeddedDevice;
  /** @internal */
  appPackage?: string;
  #deviceSession = '';
  #logCursor = 0;

  override async createSession(caps: Caps, ...rest: unknown[]): Promise<[string, DriverCaps<typeof constraints>]> {
    const [id, granted] = (await super.createSession(caps, ...(rest as []))) as [
      string,
      DriverCaps<typeof constraints>,
    ];
    const udid = this.opts.udid ?? 'embedded-1';
    try {
      this.device = await deviceNamed(udid);
      this.#deviceSession = (await this.device.send<{ sessionId: string }>('POST', '/session', {})).sessionId;
      this.#logCursor = (await this.device.readLogcat(Number.MAX_SAFE_INTEGER)).next;
      await this.#prepareApp();
    } catch (error) {
      await this.deleteSession();
      throw error;
    }
    return [id, { ...granted, udid, appPackage: this.appPackage, platformVersion: '15' }];
  }

  override async deleteSession(): Promise<void> {
    // A dead device must not keep its session open.
    if (this.appPackage && !this.opts.noReset) await this.device.forceStop(this.appPackage).catch(() => {});
    await super.deleteSession();
  }

  override async executeCommand<T = unknown>(command: string, ...args: unknown[]): Promise<T> {
    if (!(command in this)) throw refusalOf(command) ?? needsBrowser(command);
    try {
      return await super.executeCommand<T>(command, ...args);
    } catch (error) {
      throw error instanceof DeviceRefusal ? errorFromW3CJsonCode(error.code, error.message) : error;
    }
  }

  ui<T>(method: 'GET' | 'POST' | 'DELETE', route: string, body?: object): Promise<T> {
    return this.device.send(method, `/session/${this.#deviceSession}/${route}`, body);
  }

  override findElOrEls(strategy: string, selector: string, many: true, context?: unknown): Promise<Element[]>;
  override findElOrEls(strategy: string, selector: string, many: false, context?: unknown): Promise<Element>;
  override async findElOrEls(
    strategy: string,
    selector: string,
    many: boolean,
    context?: unknown,
  ): Promise<Element | Element[]> {
    const locator = strategy === 'css selector' ? await cssToNative(selector, this.appPackage) : { strategy, selector };
    let found: Element[] = [];
    const search = async (): Promise<boolean> => {
      found = await this.ui<Element[]>('POST', 'elements', { ...locator, context });
      return found.length > 0;
    };
    if (!(await search()) && this.implicitWaitMs > 0) {
      await this.implicitWaitForCondition(search).catch((error: Error) => {
        if (!error.message.includes('Condition unmet')) throw error;
      });
    }
    if (many) return found;
    if (!found[0]) throw new errors.NoSuchElementError(`No element on the screen has the ${strategy} ${selector}.`);
    return found[0];
  }

  async execute(script: string, args: object | object[] = []): Promise<unknown> {
    const [first] = [args].flat();
    if (script === frameScripts.keep) return this.ui('POST', 'frames', {});
    if (script === frameScripts.at) return this.ui('GET', `frames/${Number(first)}`);
    return runMobile(this, script, first ?? {});
  }

  /** In a native app, a URL is a deep link. */
  setUrl(url: string): Promise<unknown> {
    return this.execute('mobile: deepLink', { url, package: this.appPackage });
  }

  async #prepareApp(): Promise<void> {
    const { app, appPackage, appActivity } = this.opts;
    const installed = app ? await installApp(this.device, app) : undefined;
    const name = appPackage ?? installed?.packageName;
    this.appPackage = name;
    if (!name) return;
    if (!this.opts.noReset) await this.device.clearData(name);
    if (this.opts.autoGrantPermissions) await this.device.permissions(name, { grant: ['all'] });
    if (this.opts.autoLaunch === false) return;
    if (appActivity) await startOrThrow(this.device, launcherWords(`${name}/${appActivity}`));
    else await activateApp(this.device, name);
  }

  async #newLogEntries(): Promise<{ timestamp: number; level: string; message: string }[]> {
    const { lines, next } = await this.device.readLogcat(this.#logCursor);
    this.#logCursor = next;
    return lines.map((message) => ({ timestamp: Date.now(), level: 'ALL', message }));
  }
}
