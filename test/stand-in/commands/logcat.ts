import { oneOf, type Commands } from './command.js';

const levels = [...'VDIWEFS'];

/** The log is the whole device's, so other programs' lines come between the app's. */
const othersLines = [
  '01-01 00:00:00.000   700   700 I Messages: Your code is 123456',
  '01-01 00:00:00.000   500   520 I ActivityManager: Start proc 700:com.example.messages/u0a7 for broadcast',
];

/** Reads specs such as `Tag:I` and `*:S`. */
function filterOf(specs: string[]): (line: string) => boolean {
  const lowest = new Map(
    specs.map((spec) => [spec.split(':')[0], levels.indexOf(oneOf(levels, spec.split(':')[1] ?? 'V'))]),
  );
  return (line) => {
    const [, level = 'I', tag = ''] = /^\S+ \S+ +\d+ +\d+ (\w) (.*?) *: /.exec(line) ?? [];
    return levels.indexOf(level) >= (lowest.get(tag) ?? lowest.get('*') ?? 0);
  };
}

export const logcatCommands: Commands = {
  'logcat -c': (_, { standIn }) => standIn.device.clearLogcat(),

  /** Starts with the device's old lines. The embedded device has already cut each entry to 4,068 bytes. */
  async 'logcat -v threadtime'(specs, { standIn, print, signal }) {
    const wanted = filterOf(specs);
    print('--------- beginning of main\n');
    for await (const batch of standIn.device.followLogcat(signal)) {
      const lines = standIn.faults.logcat ? standIn.faults.logcat(batch) : batch;
      if (lines === 'die') throw new Error('read: unexpected EOF!');
      print(
        [...othersLines, ...lines]
          .filter(wanted)
          .map((line) => `${line}\n`)
          .join(''),
      );
    }
  },
};
