import { once } from 'node:events';
import { animationScales, serverPackage, serverTestPackage, type StandIn } from '../stand-in.js';
import { UiAutomator } from '../ui-automator.js';
import { CommandFailure, exactly, type Command, type Commands } from './command.js';

async function processes({ device, uiAutomator }: StandIn): Promise<{ name: string; pid: number }[]> {
  const apps = (await device.packages()).flatMap(({ packageName: name, pid }) => (pid ? [{ name, pid }] : []));
  return uiAutomator ? [...apps, { name: serverPackage, pid: 900 }] : apps;
}

const start: Command = (args, { standIn }) => standIn.activities.start(args);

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
    if (name === serverPackage || name === serverTestPackage) standIn.uiAutomator?.kill();
    else await standIn.activities.forceStop(name);
  },

  /** UiAutomator2's server is the embedded device's own port, which answers only while this runs. */
  async 'am instrument'(args, { standIn, signal }) {
    const target = args.at(-1);
    if (!standIn.packages.instrumentations().includes(target ?? '') || !standIn.packages.has(serverPackage))
      throw new CommandFailure(`INSTRUMENTATION_FAILED: ${target}`);
    standIn.uiAutomator?.kill();
    const { ended } = (standIn.uiAutomator = new UiAutomator(standIn));
    ended.addEventListener('abort', () => (standIn.uiAutomator = undefined));
    const scales = args.includes('--no-window-animation') ? animationScales.map((name) => `global ${name}`) : [];
    const before = scales.map((key) => [key, standIn.settings.get(key) ?? '1.0'] as const);
    for (const key of scales) standIn.settings.set(key, '0.0');
    // The server outlives the shell that started it, but it is that shell's `am` which puts the scales back.
    await Promise.race([once(ended, 'abort'), once(signal, 'abort')]);
    if (!signal.aborted) for (const [key, value] of before) standIn.settings.set(key, value);
    return 'INSTRUMENTATION_CODE: 0';
  },

  async 'dumpsys activity processes'(_, { standIn }) {
    const { activities } = standIn;
    const lines = ['ACTIVITY MANAGER RUNNING PROCESSES (dumpsys activity processes)', '  All known processes:'];
    for (const { name, pid } of await processes(standIn)) {
      const isFrozen = name !== serverPackage && activities.frozen !== undefined;
      lines.push(`  *APP* UID 10100 ProcessRecord{5e1f ${pid}:${name}/u0a100}`, `    pid=${pid}`);
      if (await activities.isCrashing(pid))
        lines.push('     mCrashing=true [AppErrorDialog@3d] mNotResponding=false null bad=false');
      lines.push(`    isFreezeExempt=false isPendingFreeze=false isFrozen=${isFrozen}`);
    }
    return lines.join('\n');
  },
  async 'dumpsys activity activities'(_, { standIn }) {
    const removed = [...standIn.activities.removing].map((name) => `${name}/.Removed t8 f`);
    const records = [`${await frontActivity(standIn)} t9`, ...removed];
    return records.map((record) => `    * Hist  #0: ActivityRecord{4c9 u0 ${record}}`).join('\n');
  },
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
