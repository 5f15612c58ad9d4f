import { basename } from 'node:path';
import { holdExitFor, interruptions } from '../../common/processes/interrupt.js';
import type { Device } from '../devices/device.js';
import { isAudit } from './config.js';
import { Lending } from './lending.js';
import { resolvePaths, type BackcourtOptions } from './options.js';
import type { RunResults } from './results/run-results.js';
import { state } from './state.js';
import type { Supply } from './workers/supply.js';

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
  #supply?: Supply;

  constructor(private readonly options: BackcourtOptions) {}

  async onPrepare(config: WebdriverIO.Config, capabilities: WebdriverIO.Capabilities[]): Promise<void> {
    try {
      // Imported here, as are the others, since workers load this file too.
      const { supply } = await import('./workers/supply.js');
      void supply.prepare();
      const devices = givenDevices ?? (await this.#startDevices(config));
      await (this.#supply = supply).beginRun({ ...config, capabilities });
      this.#lending = new Lending(devices);
      // With no address, WebdriverIO would set about downloading a browser driver.
      Object.assign(config, devices[0]?.address, { maxInstances: devices.length });
      if (!isAudit(config)) await this.#keepResults(config, capabilities);
    } catch (error) {
      // Any other error would be logged, and the specs would then run against nothing.
      const { SevereServiceError } = await import('webdriverio');
      throw new SevereServiceError(`backcourt could not start: ${(error as Error).message}`);
    }
  }

  async #keepResults(config: WebdriverIO.Config, capabilities: WebdriverIO.Capabilities[]): Promise<void> {
    const { RunResults } = await import('./results/run-results.js');
    const results = (this.#results = await RunResults.begin(this.options, { ...config, capabilities }));
    const ownHooks = [config.onComplete ?? []].flat();
    // Only the config's hook can change the exit code without a stack. It comes last, so that the others' errors count.
    config.onComplete = async (...args) => {
      await Promise.allSettled(ownHooks.map(async (hook) => await hook(...args)));
      for (const [title, error] of state.earlyErrors.splice(0)) await results.addFailure(title, error);
      if (!(await results.finish())) throw new Error('The run has failed.');
    };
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
    this.#results?.workerStarted(worker);
    this.#supply?.noteStart(specs);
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
    const hadDevice = this.#lending?.takeBack(worker);
    // The same goes for a config that the worker could not load.
    if (exitCode === 1 && hadDevice && (await this.#results?.hasBegun(worker)) === false) {
      const wayOut = 'Each loads the config anew, so if that was edited, start this command again to see the fault';
      console.error(`The worker for ${namesOf(specs)} ended before it began. ${wayOut}.`);
    }
    await this.#results?.workerEnded(worker, exitCode, specs, retriesLeft > 0);
  }

  async onComplete(): Promise<void> {
    await Promise.all([this.#supply?.endRun(), this.#stopDevices?.()]);
  }
}
