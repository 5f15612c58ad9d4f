import { execFileSync } from 'node:child_process';
import { setTimeout } from 'node:timers/promises';

/** Every living process. A zombie has ended, and only waits for its parent to notice. */
function processes() {
  const rows = execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,stat=,rss=,args='], {
    encoding: 'utf8',
    maxBuffer: 1 << 26,
  });
  return [...rows.matchAll(/^\s*(\d+)\s+(\d+)\s+([^Z\s]\S*)\s+(\d+)\s+(.*)$/gm)].map(
    ([, pid, parent, , rssKiB, command]) => ({
      ...{ pid: Number(pid), parent: Number(parent), rssBytes: rssKiB * 1024, command },
    }),
  );
}

export const isAlive = (pid: number) => processes().some((one) => one.pid === pid);

/** A process and all that it has started. */
export function family(pid, all = processes()) {
  const children = all.filter(({ parent, command }) => parent === pid && !command.startsWith('ps '));
  return [...all.filter((one) => one.pid === pid), ...children.flatMap((child) => family(child.pid, all))];
}

export const roles = {
  jvm: /dev\.backcourt\.device\.MainKt/,
  appium: /appium[\\/]main\.js/,
  worker: /local-runner/,
  cli: /backcourt\.js/,
};

/** Those of these processes that are still there after they have had time to notice that their parent is gone. */
export async function survivors(before, patienceMs = 15_000) {
  const deadline = Date.now() + patienceMs;
  for (;;) {
    const left = processes().filter(({ pid, command }) =>
      before.some((one) => one.pid === pid && one.command === command),
    );
    if (left.length === 0 || Date.now() > deadline) return left.map(({ command }) => command.slice(0, 200));
    // Nothing tells a process that one which is not its child has ended.
    await setTimeout(50);
  }
}
