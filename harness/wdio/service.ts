import type { Device } from '../devices/rig.js';
import { checkPresent } from '../devices/wiring.js';
import { Bench } from './bench.js';
import { CommandWatch } from './command-watch.js';
import { usesTestHooks } from './config.js';
import { addJunitReporter } from './junit.js';
import { slotCapability } from './launcher.js';
import { registerMatchers } from './matchers/index.js';
import { resolvePaths, resultsFolder, type BackcourtOptions } from './options.js';
import { state } from './state.js';
import { saveResults } from './verdict-reporter.js';

export { Launcher as launcher } from './launcher.js';

/** Runs in each worker process, which has a server and a device to itself. */
export default class Service {
  readonly #options: BackcourtOptions;
  #slot?: Device;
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
    this.#slot = capabilities[slotCapability] as Device | undefined;
    // The launcher has said why.
    if (!this.#slot) process.exit(1);
    delete capabilities[slotCapability];
    config.headers = { ...config.headers, ...this.#slot.headers };
    config.connectionRetryTimeout = Math.max(config.connectionRetryTimeout ?? 0, this.#slot.sessionTimeoutMs ?? 0);
    saveResults(config, worker);
    if (usesTestHooks(config)) await addJunitReporter(config, specs, resultsFolder(this.#options, config));
  }

  async before(_capabilities: unknown, _specs: unknown, browser: WebdriverIO.Browser): Promise<void> {
    this.#browser = browser;
    try {
      if (!this.#slot) throw new Error('backcourt was given no device. Add its service with withBackcourt.');
      await registerMatchers();
      state.bench = await Bench.open(browser, this.#slot, this.#options);
      this.#watch = new CommandWatch(state.bench.session);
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

  async after(failures: number | Error, _capabilities: unknown, [spec = '']: string[]): Promise<void> {
    if (failures instanceof Error) state.results?.noteUnloadable(spec, failures);
    await state.results?.save();
    await state.bench?.close();
    // Ending the session of a device that has gone takes Appium minutes. Without its id, WebdriverIO does not try.
    if (this.#slot && this.#browser)
      await checkPresent(this.#slot).catch(() => Object.assign(this.#browser ?? {}, { sessionId: undefined }));
  }
}
