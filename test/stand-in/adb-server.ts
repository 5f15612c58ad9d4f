import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { pollUntil } from '../../common/processes/poll.js';
import { freePort, isListening } from '../../common/processes/ports.js';

/** A real adb server with a port and a key of its own. It looks for no emulator and claims no USB device. */
export class PrivateAdb {
  private constructor(
    readonly port: number,
    /** Points backcourt, and adb, at this server. */
    readonly env: NodeJS.ProcessEnv,
    private readonly server: ChildProcess,
    private readonly home: string,
  ) {}

  static async start(): Promise<PrivateAdb> {
    const [port, home] = await Promise.all([freePort(), mkdtemp(join(tmpdir(), 'adb-home-'))]);
    const env = {
      ADB_EMU: '0',
      ADB_USB: '0',
      ADB_MDNS: '0',
      ANDROID_ADB_SERVER_PORT: String(port),
      ANDROID_HOME: '',
      ANDROID_SDK_ROOT: '',
    };
    const server = spawn('adb', ['-P', String(port), 'server', 'nodaemon'], {
      env: { ...process.env, ...env, HOME: home },
      stdio: 'ignore',
    });
    process.once('exit', () => server.kill());
    // A client that found no server would start one of its own.
    if (!(await pollUntil(() => isListening(port), 20_000))) throw new Error('The adb server did not start.');
    return new PrivateAdb(port, env, server, home);
  }

  async run(...args: string[]): Promise<string> {
    const running = promisify(execFile)('adb', args, { env: { ...process.env, ...this.env, HOME: this.home } });
    running.child.stdin?.end();
    return (await running).stdout.trim();
  }

  async stop(): Promise<void> {
    if (this.server.kill()) await once(this.server, 'exit');
    await rm(this.home, { recursive: true, force: true });
  }
}
