import type { Slot } from '../devices/rig.js';
import { Bench } from './bench.js';
import { CommandWatch } from './command-watch.js';
import { slotCapability } from './launcher.js';
import { registerMatchers } from './matchers/index.js';
import { resolvePaths, type BackcourtOptions } from './options.js';
import { state } from './state.js';

export { Launcher as launcher } from './launcher.js';

/** Runs in each worker process, which has a server and a device to itself. */
export default class Service {
  readonly #options: BackcourtOptions;
  #slot?: Slot;
  #watch?: CommandWatch;

  constructor(options: BackcourtOptions, _capabilities: unknown, config: WebdriverIO.Config) {
    this.#options = resolvePaths(options, config.rootDir ?? process.cwd());
    // A worker whose launcher was killed would otherwise live on, holding its ports.
    process.once('disconnect', () => process.exit(1));
  }

  beforeSession(_config: unknown, capabilities: Record<string, unknown>): void {
    this.#slot = capabilities[slotCapability] as Slot;
    delete capabilities[slotCapability];
  }

  async before(_capabilities: unknown, _specs: unknown, browser: WebdriverIO.Browser): Promise<void> {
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

  async after(): Promise<void> {
    await state.bench?.close();
  }
}
