import { basename } from 'node:path';
import { holdExitFor, interruptions } from '../../common/processes/interrupt.js';
import { startDevices, type RunningDevices } from '../devices/rig.js';
import { usesTestHooks } from './config.js';
import { removeJunitReports } from './junit.js';
import { Lending } from './lending.js';
import { list, resultsFolder, resolvePaths, type BackcourtOptions } from './options.js';
import type { RunResults } from './run-results.js';

/** The capability under which a worker is told of its device. */
export const slotCapability = 'backcourt:slot';

let startedEarly: Promise<RunningDevices> | undefined;

const namesOf = (specs: string[]): string => specs.map((spec) => basename(spec)).join(', ');

function rigFor(options: BackcourtOptions): Promise<RunningDevices> {
  const devices = options.device === undefined ? undefined : list(options.device);
  return startDevices({ ...options, devices, onProgress: (message) => console.error(message) });
}

/** Lets `backcourt test` boot the devices while WebdriverIO is still loading, and report a failure in its own words. */
export function startDevicesEarly(options: BackcourtOptions): Promise<RunningDevices> {
  return (startedEarly = rigFor(options));
}

/** Runs once, in WebdriverIO's main process. It starts the devices, and lends one to each worker. */
export class Launcher {
  #rig?: RunningDevices;
  #lending?: Lending;
  #results?: RunResults;

  constructor(private readonly options: BackcourtOptions) {}

  async onPrepare(config: WebdriverIO.Config): Promise<void> {
    try {
      this.#rig = await (startedEarly ?? rigFor(resolvePaths(this.options, config.rootDir ?? process.cwd())));
      // Imported here, since workers load this file too.
      const { RunResults } = await import('./run-results.js');
      if (usesTestHooks(config)) this.#results = await RunResults.begin(this.options, config);
    } catch (error) {
      // Any other error would be logged, and the specs would then run against nothing.
      const { SevereServiceError } = await import('webdriverio');
      throw new SevereServiceError(`backcourt could not start: ${(error as Error).message}`);
    }
    const rig = this.#rig;
    // Ahead of the other listeners, since one of WebdriverIO's exits at once.
    if (!startedEarly)
      for (const signal of interruptions) process.prependOnceListener(signal, () => holdExitFor(rig.stop()));
    this.#lending = new Lending(rig.slots);
    // Shards that run one after another share the folder.
    if (this.#results && (config.shard?.total ?? 1) === 1)
      await removeJunitReports(resultsFolder(this.options, config));
    // With no address, WebdriverIO would set about downloading a browser driver.
    Object.assign(config, this.#rig.slots[0]?.connection, { maxInstances: this.#rig.slots.length });
  }

  async onWorkerStart(worker: string, capabilities: Record<string, unknown>, specs: string[]): Promise<void> {
    try {
      const slot = await this.#lending?.lend(worker);
      Object.assign(capabilities, slot?.capabilities, slot?.connection, { [slotCapability]: slot });
    } catch (error) {
      // The worker starts all the same, finds that it has no device, and fails.
      console.error(`${namesOf(specs)} cannot run. ${(error as Error).message}`);
    }
  }

  async onWorkerEnd(
    worker: string,
    exitCode: number,
    specs: string[],
    retriesLeft: number,
    signal?: string | null,
  ): Promise<void> {
    // WebdriverIO says this only in its log, which is off. The other two signals are how a run is interrupted.
    if (signal && signal !== 'SIGINT' && signal !== 'SIGTERM')
      console.error(`The worker that ran ${namesOf(specs)} was killed by ${signal}.`);
    this.#lending?.takeBack(worker);
    if (exitCode !== 0) await this.#results?.workerFailed(worker, specs, retriesLeft > 0);
  }

  async onComplete(): Promise<void> {
    await this.#results?.finish();
    // Whoever started the rig early stops it, and may use it for another run first.
    if (!startedEarly) await this.#rig?.stop();
  }
}
