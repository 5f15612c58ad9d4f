import { basename } from 'node:path';
import { holdExitFor, interruptions } from '../../common/processes/interrupt.js';
import type { Device } from '../devices/device.js';
import { usesTestHooks } from './config.js';
import { removeJunitReports } from './junit.js';
import { Lending } from './lending.js';
import { resultsFolder, resolvePaths, type BackcourtOptions } from './options.js';
import type { RunResults } from './run-results.js';

/** The capability under which a worker is told of its device. */
export const deviceCapability = 'backcourt:device';

let givenDevices: Device[] | undefined;

const namesOf = (specs: string[]): string => specs.map((spec) => basename(spec)).join(', ');

/** For a command that has started the devices, and will stop them. Under plain `wdio run` the launcher does both. */
export function useDevices(devices: Device[]): void {
  givenDevices = devices;
}

/** Runs once, in WebdriverIO's main process. It starts the devices, and lends one to each worker. */
export class Launcher {
  #stopDevices?: () => Promise<void>;
  #lending?: Lending;
  #results?: RunResults;

  constructor(private readonly options: BackcourtOptions) {}

  async onPrepare(config: WebdriverIO.Config): Promise<void> {
    try {
      const devices = givenDevices ?? (await this.#startDevices(config));
      this.#lending = new Lending(devices);
      // With no address, WebdriverIO would set about downloading a browser driver.
      Object.assign(config, devices[0]?.address, { maxInstances: devices.length });
      if (!usesTestHooks(config)) return;
      // Imported here, since workers load this file too.
      const { RunResults } = await import('./run-results.js');
      this.#results = await RunResults.begin(this.options, config);
      // Shards that run one after another share the folder.
      if ((config.shard?.total ?? 1) === 1) await removeJunitReports(resultsFolder(this.options, config));
    } catch (error) {
      // Any other error would be logged, and the specs would then run against nothing.
      const { SevereServiceError } = await import('webdriverio');
      throw new SevereServiceError(`backcourt could not start: ${(error as Error).message}`);
    }
  }

  async #startDevices({ rootDir = '.' }: WebdriverIO.Config): Promise<Device[]> {
    const { startDevices } = await import('../devices/start.js');
    const { devices, stop } = await startDevices({ ...resolvePaths(this.options, rootDir), onProgress: console.error });
    this.#stopDevices = stop;
    // Ahead of the other listeners, since one of WebdriverIO's exits at once.
    for (const signal of interruptions) process.prependOnceListener(signal, () => holdExitFor(stop()));
    return devices;
  }

  async onWorkerStart(worker: string, capabilities: Record<string, unknown>, specs: string[]): Promise<void> {
    try {
      const device = await this.#lending?.lend(worker);
      Object.assign(capabilities, device?.capabilities, device?.address, { [deviceCapability]: device });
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
    await this.#stopDevices?.();
  }
}
