import { setTimeout } from 'node:timers/promises';
import { CommandFailure } from './commands/command.js';
import type { StandIn } from './stand-in.js';

/** Android 15 warns of an app whose target is below this. */
const lowestQuietTargetSdk = 28;

/** What system_server does around an app, and the embedded device does not. */
export class ActivityManager {
  /** How long after its command has returned an input reaches the app, and a cleared app's task goes. */
  lateMs = 100;
  /** While this is set, a dialog of the system's hides the app. */
  dialog?: string;
  /** Present while the app's process is frozen, and settles when it thaws. */
  frozen?: Promise<void>;
  #thaw?: () => void;
  /** Packages whose task has been removed, though its activity is not yet destroyed. */
  readonly removing = new Set<string>();
  #delivered: Promise<unknown> = Promise.resolve();

  constructor(private readonly standIn: StandIn) {}

  /** Inputs keep their order. One whose window has gone by then is dropped. */
  deliverLate(input: () => Promise<unknown>): void {
    const due = Promise.all([this.#delivered, setTimeout(this.lateMs)]);
    this.#delivered = due.then(input).catch(() => undefined);
  }

  /** Takes the words after `am start`. Without `-W`, that returns before the app has been told. */
  async start(args: string[]): Promise<string> {
    const { device, packages } = this.standIn;
    const component = args.includes('-n') ? args[args.indexOf('-n') + 1] : '';
    const refusal = packages.refusalToStart(component);
    if (refusal) {
      const denial = `Permission Denial: starting Intent { cmp=${component} } from null (pid=77, uid=2000) ${refusal}`;
      throw new CommandFailure(
        `Exception occurred while executing 'start':\njava.lang.SecurityException: ${denial}`,
        255,
      );
    }
    this.thaw();
    const target = packages.list().find((app) => component.startsWith(`${app.package}/`))?.usesSdk?.targetSdkVersion;
    const warns = (await device.getProperty('debug.wm.disable_deprecated_target_sdk_dialog')) !== '1';
    const isOld = target !== undefined && target < lowestQuietTargetSdk;
    this.dialog = warns && isOld ? 'This app was built for an older version of Android.' : undefined;
    if (args.includes('-W')) return device.startActivity(args);
    this.deliverLate(() => device.startActivity(args));
    return `Starting: Intent { cmp=${component} }`;
  }

  async forceStop(name: string): Promise<void> {
    this.thaw();
    await this.standIn.device.forceStop(name);
  }

  /** From Android 14, a task that was on screen kills its package's processes when it goes, whichever they are by then. */
  async clear(name: string): Promise<void> {
    const { device, apiLevel } = this.standIn;
    const wasShown = (await device.packages()).some((app) => app.packageName === name && app.frontActivity);
    this.thaw();
    await device.clearData(name);
    if (!wasShown || apiLevel < 34) return;
    this.removing.add(name);
    this.deliverLate(() => device.forceStop(name).finally(() => this.removing.delete(name)));
  }

  /** As happens 10 s after a process was last in use. Its sockets stay open, and it reads nothing from them. */
  freeze(): void {
    this.frozen ??= new Promise((resolve) => (this.#thaw = resolve));
  }

  thaw(): void {
    this.#thaw?.();
    this.frozen = undefined;
  }

  /** A process that has reported a crash and still lives is waiting behind the dialog. */
  async isCrashing(pid: number): Promise<boolean> {
    const { lines } = await this.standIn.device.readLogcat();
    return lines.some((line) => new RegExp(` ${pid} +\\d+ E AndroidRuntime: FATAL EXCEPTION`).test(line));
  }
}
