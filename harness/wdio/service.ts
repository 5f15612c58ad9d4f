import { checkPresent } from '../devices/attach.js';
import type { Device } from '../devices/device.js';
import { CommandWatch } from './command-watch.js';
import { usesTestHooks } from './config.js';
import { addJunitReporter } from './junit.js';
import { deviceCapability } from './launcher.js';
import { registerMatchers } from './matchers/register.js';
import { resolvePaths, resultsFolder, type BackcourtOptions } from './options.js';
import { state } from './state.js';
import { TestContext } from './test-context.js';
import { saveResults } from './verdict-reporter.js';

export { Launcher as launcher } from './launcher.js';

/** Runs in each worker process, which has a server and a device to itself. */
export default class Service {
  readonly #options: BackcourtOptions;
  #device?: Device;
  #watch?: CommandWatch;
  #browser?: WebdriverIO.Browser;

  constructor(options: BackcourtOptions, _capabilities: unknown, config: WebdriverIO.Config) {
    this.#options = resolvePaths(options, config.rootDir ?? process.cwd());
    // A worker whose launcher was killed would otherwise live on, holding its ports.
    process.once('disconnect', () => process.exit(1));
  }

  async beforeSession(
    config: WebdriverIO.Config,
    capabilities: Record<string, unknown>,
    specs: string[],
    worker: string,
  ): Promise<void> {
    this.#device = capabilities[deviceCapability] as Device | undefined;
    // The launcher has said why.
    if (!this.#device) process.exit(1);
    delete capabilities[deviceCapability];
    config.headers = { ...config.headers, ...this.#device.headers };
    config.connectionRetryTimeout = Math.max(config.connectionRetryTimeout ?? 0, this.#device.sessionTimeoutMs ?? 0);
    saveResults(config, worker);
    if (usesTestHooks(config)) await addJunitReporter(config, specs, resultsFolder(this.#options, config));
  }

  async before(_capabilities: unknown, _specs: unknown, browser: WebdriverIO.Browser): Promise<void> {
    this.#browser = browser;
    try {
      if (!this.#device) throw new Error('backcourt was given no device. Add its service with withBackcourt.');
      await registerMatchers();
      state.context = await TestContext.open(browser, this.#device, this.#options);
      this.#watch = new CommandWatch(state.context.session);
    } catch (error) {
      state.startError = error as Error;
    }
  }

  async beforeCommand(name: string, args: unknown[]): Promise<void> {
    await this.#watch?.before(name, args);
  }

  afterCommand(name: string, args: unknown[], result: unknown): void {
    this.#watch?.after(name, args, result);
  }

  afterHook(_hook: unknown, _context: unknown, { error }: { error?: unknown }): void {
    state.results?.noteThrown(error);
  }

  async after(failures: number | Error, _capabilities: unknown, [spec = '']: string[]): Promise<void> {
    if (failures instanceof Error) state.results?.noteUnloadable(spec, failures);
    await state.results?.save();
    await state.context?.session.close();
    // Ending the session of a device that has gone takes Appium minutes. Without its id, WebdriverIO does not try.
    if (this.#device && this.#browser)
      await checkPresent(this.#device).catch(() => Object.assign(this.#browser ?? {}, { sessionId: undefined }));
  }
}
