import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { EmbeddedDevice } from '../../harness/devices/embedded/device.js';
import { ActivityManager } from './activity-manager.js';
import { Packages } from './packages.js';
import { ReversedPorts } from './reverse.js';
import { serveExec, serveShell } from './shell.js';
import { Transport, type Services } from './transport.js';
import type { UiAutomator } from './ui-automator.js';

export const serverPackage = 'io.appium.uiautomator2.server';
export const serverTestPackage = `${serverPackage}.test`;

export const animationScales = ['window_animation_scale', 'transition_animation_scale', 'animator_duration_scale'];

export interface Faults {
  /** Changes each batch of lines on its way to a reader, or ends the reader. */
  logcat?: (lines: string[]) => string[] | 'die';
  /** Says whether to end a reversed connection at once, as adb does when nothing listens on the host. */
  dropConnection?: (hostPort: number) => boolean;
  unauthorised?: boolean;
  /** As some vendors' phones do until a further developer option is on. */
  refusesGlobalSettings?: boolean;
}

/** An adbd in front of an embedded device. Real adb connects to it, and it passes for a phone with Android 15. */
export class StandIn {
  /** These win over the embedded device's. */
  readonly properties: Record<string, string> = {
    'ro.build.version.sdk': '35',
    'ro.build.version.release': '15',
    'ro.product.model': 'Stand-in',
    'ro.kernel.qemu': '',
    'ro.boot.qemu': '',
    'sys.boot_completed': '1',
  };
  readonly settings = new Map([
    ['system accelerometer_rotation', '1'],
    ...animationScales.map((name) => [`global ${name}`, '1.0'] as const),
  ]);
  readonly activities = new ActivityManager(this);
  readonly packages = new Packages(this);
  readonly reversed = new ReversedPorts(this);
  /** The words of each command that ran. */
  readonly history: string[][] = [];
  /** Each command or service that it did not know. Appium ignores some failures, so tests look here too. */
  readonly refused: string[] = [];
  faults: Faults = {};
  lowestTargetSdk = 24;
  /** Present while UiAutomator2's server runs. */
  uiAutomator?: UiAutomator;
  /** How long that server has waited for something to scroll. */
  waitedForListsMs = 0;
  readonly #transports = new Set<Transport>();
  readonly #listener = createServer((socket) => {
    const transport = new Transport(socket, this.#services, !this.faults.unauthorised);
    this.#transports.add(transport);
    socket.on('close', () => {
      this.#transports.delete(transport);
      this.reversed.remove((_, owner) => owner === transport).catch(() => undefined);
    });
  });

  /** Two stand-ins may share a device if only one of them runs an app. */
  private constructor(readonly device: EmbeddedDevice) {}

  static async start({ port = 0, device }: { port?: number; device?: EmbeddedDevice } = {}): Promise<StandIn> {
    const standIn = new StandIn(device ?? (await EmbeddedDevice.start()));
    await once(standIn.#listener.listen(port, '127.0.0.1'), 'listening');
    standIn.serial = `127.0.0.1:${(standIn.#listener.address() as AddressInfo).port}`;
    return standIn;
  }

  serial = '';

  get apiLevel(): number {
    return Number(this.properties['ro.build.version.sdk']);
  }

  /** adb then lists it as offline. */
  async stopAnswering(): Promise<void> {
    for (const { socket } of this.#transports) socket.destroy();
    await new Promise((resolve) => this.#listener.close(resolve));
  }

  async stop(): Promise<void> {
    await this.stopAnswering();
    await this.device.stop();
  }

  readonly #services: Services = (name, transport) => {
    const [, kind = '', rest = ''] = /^([^:]*):(.*)$/s.exec(name) ?? [];
    if (kind.startsWith('shell,v2')) return (stream) => void serveShell(this, rest, stream);
    if (kind === 'exec') return (stream) => void serveExec(this, rest, stream);
    if (kind === 'reverse')
      return (stream) => void this.reversed.serve(rest, transport).then((reply) => stream.end(reply));
    if (name === 'tcp:6790') return this.uiAutomator?.serve.bind(this.uiAutomator);
    this.refused.push(name);
  };
}
