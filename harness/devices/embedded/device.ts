import { randomUUID } from 'node:crypto';
import { rm, writeFile } from 'node:fs/promises';
import { Agent, request, type IncomingMessage } from 'node:http';
import { join, resolve } from 'node:path';
import { json } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { EnvironmentError } from '../../../common/errors.js';
import { startJvm, type Jvm } from './jvm.js';
import { ensureRuntime } from './runtime.js';

export interface InstalledPackage {
  packageName: string;
  versionCode: number;
  /** Such as `com.example/.MainActivity`. */
  launcherActivity: string | null;
  /** Null unless the app is running. */
  pid: number | null;
  /** Null unless the app is on the screen. */
  frontActivity: string | null;
}

export interface Connectivity {
  wifi: boolean;
  data: boolean;
  airplaneMode: boolean;
}

export interface Usage {
  threads: number;
  openFiles: number;
  heapBytes: number;
  classes: number;
  classBytes: number;
}

/** The device turned a request down. `code` is a WebDriver error code, such as `no such element`. */
export class DeviceRefusal extends Error {
  override name = 'DeviceRefusal';

  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

/** One embedded device. Its methods do what adb would; `port` speaks the protocol of UiAutomator2's server. */
export class EmbeddedDevice {
  readonly port: number;
  readonly pid: number;
  /** Resolves, with the exit code or signal and the last output, when the JVM has gone. */
  readonly exited: Promise<string>;
  readonly #jvm: Jvm;
  readonly #agent = new Agent({ keepAlive: true });

  static async start(onSpawn?: () => void): Promise<EmbeddedDevice> {
    const runtime = await ensureRuntime();
    const flags = [`-XX:SharedArchiveFile=${runtime.archive}`, '-Xshare:auto'];
    return new EmbeddedDevice(await startJvm(runtime, flags, onSpawn));
  }

  private constructor(jvm: Jvm) {
    this.#jvm = jvm;
    this.port = jvm.port;
    this.pid = jvm.pid;
    this.exited = jvm.exited;
  }

  async stop(): Promise<void> {
    this.#jvm.kill('SIGKILL');
    this.#agent.destroy();
    await this.exited;
  }

  /** Takes a path or the APK's bytes. Like `adb install -r`, it stops the app and keeps its data. */
  async install(apk: string | Uint8Array): Promise<InstalledPackage> {
    if (typeof apk === 'string') return this.#system('install', { path: resolve(apk) });
    const path = join(this.#jvm.storage, `${randomUUID()}.apk`);
    await writeFile(path, apk);
    return this.install(path).finally(() => rm(path, { force: true }));
  }

  uninstall(packageName: string): Promise<void> {
    return this.#system('uninstall', { package: packageName });
  }

  packages(): Promise<InstalledPackage[]> {
    return this.#system('packages');
  }

  /** Takes the words after `am start` and returns what `am` prints, where a failure is a line starting `Error`. */
  startActivity(args: string[]): Promise<string> {
    return this.#system('start-activity', { args });
  }

  startService(args: string[]): Promise<string> {
    return this.#system('start-service', { args });
  }

  broadcast(args: string[]): Promise<string> {
    return this.#system('broadcast', { args });
  }

  /** Resolves, with whether the app was running, once its threads have ended and its sockets are closed. */
  forceStop(packageName: string): Promise<boolean> {
    return this.#system('force-stop', { package: packageName });
  }

  /** `am kill`: ends a background app's process, and keeps its activities' saved state. */
  kill(packageName: string): Promise<void> {
    return this.#system('kill', { package: packageName });
  }

  /** `pm clear`: stops the app, deletes its data and revokes its runtime permissions. */
  clearData(packageName: string): Promise<void> {
    return this.#system('clear', { package: packageName });
  }

  getProperty(name: string): Promise<string> {
    return this.#system('get-property', { name });
  }

  setProperty(name: string, value: string): Promise<void> {
    return this.#system('set-property', { name, value });
  }

  /** Applies any changes, and returns the state after them. */
  connectivity(changes: Partial<Connectivity> = {}): Promise<Connectivity> {
    return this.#system('connectivity', changes);
  }

  /** `all` stands for every runtime permission in the manifest. */
  permissions(
    packageName: string,
    { grant = [], revoke = [] }: { grant?: string[]; revoke?: string[] } = {},
  ): Promise<{ requested: string[]; granted: string[] }> {
    return this.#system('permissions', { package: packageName, grant, revoke });
  }

  pressKey(code: number): Promise<void> {
    return this.#system('key', { code });
  }

  /** Types where the cursor is, as an input method would. */
  type(text: string): Promise<void> {
    return this.#system('type', { text });
  }

  /** Presses an on-screen keyboard's action key. `action` is a code of `EditorInfo`. */
  performEditorAction(action: number): Promise<void> {
    return this.#system('editor-action', { action });
  }

  /** What `date +%Y-%m-%dT%T%z` prints. */
  date(): Promise<string> {
    return this.#system('date');
  }

  /** Log lines in the `threadtime` layout, from number `from` on. Pass `next` as `from` to go on reading. */
  readLogcat(from = 0, waitMs = 0): Promise<{ lines: string[]; next: number }> {
    return this.#system('logcat', { from, waitMs });
  }

  /** Yields the lines logged so far and then each new batch, until `signal` aborts or the device dies. */
  async *followLogcat(signal: AbortSignal): AsyncGenerator<string[]> {
    for (let from = 0; !signal.aborted;) {
      const { lines, next } = await this.readLogcat(from, 1000);
      if (lines.length > 0 && !signal.aborted) yield lines;
      from = next;
    }
  }

  clearLogcat(): Promise<void> {
    return this.#system('clear-logcat');
  }

  /** What the JVM holds once its garbage has gone. Cleaners free it in stages, so this collects until no more goes. */
  async usage(): Promise<Usage> {
    for (let before = await this.#system<Usage>('usage'); ;) {
      const after = await this.#system<Usage>('usage');
      if (after.heapBytes > before.heapBytes * 0.995) return after;
      before = after;
    }
  }

  /** Sends one request to the device's port and returns the reply's `value`. */
  async send<T>(method: string, path: string, body?: object): Promise<T> {
    const options = { host: '127.0.0.1', port: this.port, method, path, agent: this.#agent };
    let response: IncomingMessage;
    let reply: { value: T };
    try {
      response = await new Promise<IncomingMessage>((resolve, reject) => {
        request({ ...options, headers: { authorization: this.#jvm.token } }, resolve)
          .on('error', reject)
          .end(body && JSON.stringify(body));
      });
      reply = (await json(response)) as { value: T };
    } catch (cause) {
      // A dying JVM's sockets close a moment before its exit is reported.
      const how = await Promise.race([this.exited, setTimeout(2000, undefined, { ref: false })]);
      const what = how === undefined ? `does not answer (${String(cause)})` : `has died: ${how}`;
      throw new EnvironmentError(`The embedded device's JVM ${what}`, { cause });
    }
    if (response.statusCode === 200) return reply.value;
    const { error, message, stacktrace } = reply.value as { error: string; message: string; stacktrace: string };
    throw new DeviceRefusal(error, stacktrace || message);
  }

  #system<T>(route: string, body: object = {}): Promise<T> {
    return this.send('POST', `/system/${route}`, body);
  }
}
