import { pollUntil } from '../../../common/processes/poll.js';
import type { AppInfo } from '../../instrument/instrument.js';
import type { AndroidProcesses } from '../device.js';
import type { Shell } from '../driver.js';

/** Android itself gives up on the task after 1 s. */
const taskRemovalTimeoutMs = 5000;

export function processesOf(shell: Shell, { packageName }: AppInfo): AndroidProcesses {
  return {
    async stateOf(pid) {
      const dump = await shell('dumpsys', 'activity', 'processes', packageName);
      const record = dump
        .split(/^ *\*(?:APP|PERS)\* /m)
        .find((one) => /^UID \d+ \S+ (\d+):/.exec(one)?.[1] === `${pid}`);
      if (record?.includes('mCrashing=true')) return 'crashed';
      return record?.includes('isFrozen=true') ? 'frozen' : undefined;
    },
    stop: async () => void (await shell('am', 'force-stop', packageName)),
  };
}

/**
 * From Android 14, a task that `pm clear` removed may kill its package's processes up to a second later, which would be
 * those of the next test. It can do so only while it has an activity.
 */
export async function taskHasGone(shell: Shell, { packageName }: AppInfo): Promise<void> {
  await pollUntil(async () => {
    const lines = (await shell('dumpsys', 'activity', 'activities')).split('\n');
    return !lines.some((line) => /Hist +#\d+: /.test(line) && line.includes(` ${packageName}/`));
  }, taskRemovalTimeoutMs);
}
