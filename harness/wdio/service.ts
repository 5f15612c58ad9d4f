import { holdExitFor, interruptions } from '../../common/processes/interrupt.js';
import { checkPresent } from '../devices/attach.js';
import type { Device } from '../devices/device.js';
import { CommandWatch } from './command-watch.js';
import { deviceCapability } from './launcher.js';
import { registerMatchers } from './matchers/register.js';
import { resolvePaths, resultsFolder, type BackcourtOptions } from './options.js';
import { runFolderVariable, specPath } from './results/specs.js';
import { TestResults } from './results/test-results.js';
import { trackCommands } from './runner/open-work.js';
import { liftLimitInDebug } from './runner/pause.js';
import { Runner } from './runner/runner.js';
import { refuseIfOver, state } from './state.js';
import { TestContext } from './test-context.js';

export { Launcher as launcher } from './launcher.js';

/** Runs in each worker process, which has a server and a device to itself. */
export default class Service {
  readonly #options: BackcourtOptions;
  #device?: Device;
  #watch?: CommandWatch;
  /** Absent in an audit, which runs the tests in its own way. */
  #runner?: Runner;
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
    const runFolder = process.env[runFolderVariable];
    if (!runFolder) return;
    const paths = specs.map((spec) => specPath(config, spec));
    const results = new TestResults(runFolder, resultsFolder(this.#options, config), worker, paths);
    const runner = (this.#runner = new Runner(results, config, specs[0] ?? ''));
    // After Ctrl-C the launcher sends the signal too, and with no listener left that would end the process in mid-save.
    let saving: Promise<void> | undefined;
    for (const signal of interruptions)
      process.prependListener(signal, () => void (saving ?? holdExitFor((saving = runner.interrupt()))));
    await results.plan([]);
  }

  async before(_capabilities: unknown, _specs: unknown, browser: WebdriverIO.Browser): Promise<void> {
    this.#browser = browser;
    try {
      if (!this.#device) throw new Error('backcourt was given no device. Add its service with withBackcourt.');
      await registerMatchers();
      trackCommands(browser);
      state.context = await TestContext.open(browser, this.#device, this.#options);
      liftLimitInDebug(state.context);
      this.#watch = new CommandWatch(state.context.session);
    } catch (error) {
      state.startError = error as Error;
    }
  }

  async beforeCommand(name: string, args: unknown[]): Promise<void> {
    // The command itself is refused when it is sent, and must not be a step of the next test.
    refuseIfOver();
    await this.#watch?.before(name, args);
  }

  async afterCommand(name: string, args: unknown[], result: unknown): Promise<void> {
    await this.#watch?.after(name, args, result);
  }

  async onReload(): Promise<void> {
    await state.context?.session.attach();
  }

  async after(failures: number | Error): Promise<void> {
    if (failures instanceof Error)
      await this.#runner?.failOutside('The spec file could not be loaded', loadError(failures));
    await this.#runner?.finish();
    await state.context?.session.close();
    // Ending the session of a device that has gone takes Appium minutes. Without its id, WebdriverIO does not try.
    if (this.#device && this.#browser)
      await checkPresent(this.#device).catch(() => Object.assign(this.#browser ?? {}, { sessionId: undefined }));
  }
}

/** WebdriverIO puts the real error after some lines of guesses. */
function loadError({ message }: Error): Error {
  const stack = message.replace(/^.*?\nError: /s, '');
  return Object.assign(new Error(stack.replace(/\n +at .*/s, '')), { stack });
}
