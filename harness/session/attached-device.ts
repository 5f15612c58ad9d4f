import { EnvironmentError } from '../../common/errors.js';
import { attach, checkPresent } from '../devices/attach.js';
import type { AttachRequest, Device, DeviceControls } from '../devices/device.js';
import { mobile } from '../devices/driver.js';
import type { Probes } from './probes.js';
import { proveReach } from './reach.js';

/** A device while it is pointed at one session's ports, and what has to be put back on it between tests. */
export class AttachedDevice {
  controls?: DeviceControls;
  offline = false;
  rotated = false;
  /** While set, the WebDriver commands are the harness's own and no steps of a test. */
  isClearing = false;

  constructor(
    private readonly device: Device,
    private readonly request: AttachRequest,
  ) {}

  async attach(probes: Probes): Promise<void> {
    await this.controls?.close();
    this.controls = undefined;
    const controls = await attach(this.device, this.request);
    await proveReach(this.request.driver, probes, this.device, controls).catch(async (broken: unknown) => {
      await controls.close();
      throw broken;
    });
    this.controls = controls;
    probes.android = controls.android;
  }

  /** Ends the app, and leaves the device upright and online. */
  async reset({ keepData }: { keepData?: boolean }): Promise<void> {
    await checkPresent(this.device);
    if (!this.controls) throw new EnvironmentError(`The device ${this.device.name} is no longer attached to the mock.`);
    if (keepData) await this.terminateApp();
    else await this.clearApp();
    if (this.offline) await this.setAirplaneMode(false);
    if (this.rotated) {
      await this.controls.forgetRotation?.();
      await this.request.driver.setOrientation('PORTRAIT');
    }
    this.offline = false;
    this.rotated = false;
  }

  async clearApp(): Promise<void> {
    await this.#onApp('clearApp');
    this.isClearing = true;
    try {
      await this.controls?.afterClear();
    } finally {
      this.isClearing = false;
    }
  }

  async terminateApp(): Promise<void> {
    await this.#onApp('terminateApp', { timeout: 5000 });
  }

  async setAirplaneMode(on: boolean): Promise<void> {
    if (this.controls?.fixedAirplaneMode === undefined) await this.controls?.setAirplaneMode(on);
  }

  /** Rejects unless the device takes a command. */
  async check(): Promise<void> {
    await checkPresent(this.device);
    await this.#onApp('queryAppState');
  }

  async detach(): Promise<void> {
    await this.reset({ keepData: true }).finally(() => this.controls?.close());
  }

  #onApp(command: string, args = {}): Promise<unknown> {
    return mobile(this.request.driver, command, { appId: this.device.app.packageName, ...args });
  }
}
