import { once } from 'node:events';
import { serverPackage, serverTestPackage, type StandIn } from '../stand-in.js';
import { CommandFailure, exactly, type Command, type Commands } from './command.js';

async function processes({ device, instrumentation }: StandIn): Promise<{ name: string; pid: number }[]> {
  const apps = (await device.packages()).flatMap(({ packageName: name, pid }) => (pid ? [{ name, pid }] : []));
  return instrumentation ? [...apps, { name: serverPackage, pid: 900 }] : apps;
}

const start: Command = (args, { standIn }) => standIn.device.startActivity(args);

async function frontActivity({ device }: StandIn): Promise<string> {
  const front = (await device.packages()).find((app) => app.frontActivity)?.frontActivity;
  return front ?? 'com.android.launcher3/.Launcher';
}

export const activityCommands: Commands = {
  'am start': start,
  'am start-activity': start,
  'am broadcast': (args, { standIn }) => standIn.device.broadcast(args),
  'am start-service': (args, { standIn }) => standIn.device.startService(args),
  'am kill': (args, { standIn }) => standIn.device.kill(exactly(1, args)[0]),
  async 'am force-stop'(args, { standIn }) {
    const [name] = exactly(1, args);
    if (name === serverPackage || name === serverTestPackage) standIn.instrumentation?.abort();
    else await standIn.device.forceStop(name);
  },

  /** UiAutomator2's server is the embedded device's own port, which answers only while this runs. */
  async 'am instrument'(args, { standIn, signal }) {
    const target = args.at(-1);
    if (!standIn.packages.instrumentations().includes(target ?? '') || !standIn.packages.has(serverPackage))
      throw new CommandFailure(`INSTRUMENTATION_FAILED: ${target}`);
    standIn.instrumentation?.abort();
    const running = (standIn.instrumentation = new AbortController());
    running.signal.addEventListener('abort', () => (standIn.instrumentation = undefined));
    // The server outlives the shell that started it.
    await Promise.race([once(running.signal, 'abort'), once(signal, 'abort')]);
    return 'INSTRUMENTATION_CODE: 0';
  },

  'dumpsys activity processes': async (_, { standIn }) =>
    (await processes(standIn))
      .map(({ name, pid }) => `  *APP* UID 10100 ProcessRecord{5e1f ${pid}:${name}/u0a100}`)
      .join('\n'),
  'dumpsys activity services': () => 'ACTIVITY MANAGER SERVICES (dumpsys activity services)\n  (nothing)',
  async 'dumpsys window'(_, { standIn }) {
    const front = await frontActivity(standIn);
    return `  mCurrentFocus=Window{7a2 u0 ${front}}\n  mFocusedApp=ActivityRecord{4c9 u0 ${front} t9}`;
  },
  'ps --help': () => 'usage: ps [-A]\n\n-A\tAll processes',
  async 'ps -A'(_, { standIn }) {
    const rows = (await processes(standIn)).map(({ name, pid }) => `u0_a100 ${pid} 1 0 0 0 0 S ${name}`);
    return ['USER PID PPID VSZ RSS WCHAN ADDR S NAME', 'root 1 0 0 0 0 0 S init', ...rows].join('\n');
  },
};
