import { startRig, type Rig, type Slot } from '../devices/rig.js';
import { list, resolvePaths, type BackcourtOptions } from './options.js';

/** The capability under which a worker is told of its device. */
export const slotCapability = 'backcourt:slot';

let startedEarly: Promise<Rig> | undefined;

function rigFor(options: BackcourtOptions): Promise<Rig> {
  const devices = options.device === undefined ? undefined : list(options.device);
  return startRig({ ...options, devices, onProgress: (message) => console.error(message) });
}

/** Lets `backcourt test` boot the devices while WebdriverIO is still loading, and report a failure in its own words. */
export function startRigEarly(options: BackcourtOptions): Promise<Rig> {
  return (startedEarly = rigFor(options));
}

/** Runs once, in WebdriverIO's main process. It starts the devices, and lends one to each worker. */
export class Launcher {
  #rig?: Rig;
  readonly #lent = new Map<string, Slot>();

  constructor(private readonly options: BackcourtOptions) {}

  async onPrepare(config: WebdriverIO.Config): Promise<void> {
    try {
      this.#rig = await (startedEarly ?? rigFor(resolvePaths(this.options, config.rootDir ?? process.cwd())));
    } catch (error) {
      // Any other error would be logged, and the specs would then run against nothing.
      const { SevereServiceError } = await import('webdriverio');
      throw new SevereServiceError(`backcourt could not start: ${(error as Error).message}`);
    }
    // With no address, WebdriverIO would set about downloading a browser driver.
    Object.assign(config, this.#rig.slots[0]?.connection, { maxInstances: this.#rig.slots.length });
  }

  onWorkerStart(worker: string, capabilities: Record<string, unknown>): void {
    const slot = this.#rig?.slots.find((candidate) => ![...this.#lent.values()].includes(candidate));
    if (!slot) throw new Error(`No device is free for worker ${worker}.`);
    this.#lent.set(worker, slot);
    Object.assign(capabilities, slot.capabilities, slot.connection, { [slotCapability]: slot });
  }

  onWorkerEnd(worker: string): void {
    this.#lent.delete(worker);
  }

  async onComplete(): Promise<void> {
    // Whoever started the rig early stops it, and may use it for another run first.
    if (!startedEarly) await this.#rig?.stop();
  }
}
