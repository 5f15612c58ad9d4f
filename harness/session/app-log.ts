const keptLines = 500;
const layout = /^\S+ \S+ +(\d+) +\d+ [A-Z] (.*?) *: (.*)/s;

/** The lines of logcat that concern the app. The rest are other apps', and may be private. */
export class AppLog {
  lines: string[] = [];
  readonly #pids = new Set<number>();
  readonly #namesApp: (text: string) => boolean;

  constructor(packageName: string) {
    this.#namesApp = (text) => text.split(/[^\w.]+/).includes(packageName);
  }

  follow(pid: number | undefined): void {
    if (pid !== undefined) this.#pids.add(pid);
  }

  /** Takes one read of logcat. Where a line shows whose a process is, its earlier lines in that read count too. */
  add(read: string[]): void {
    const entries = read.map((line) => {
      const [, pid, tag = '', text = ''] = layout.exec(line) ?? [];
      return { line, pid: pid === undefined ? undefined : Number(pid), tag, text };
    });
    for (const { pid, tag, text } of entries) {
      // A native crash is reported by a process of its own, under DEBUG.
      if (tag === 'backcourt' || (tag === 'DEBUG' && this.#namesApp(text))) this.follow(pid);
      const [, started, name = ''] = (tag === 'ActivityManager' && /^Start proc (\d+):(\S+)/.exec(text)) || [];
      if (this.#namesApp(name)) this.follow(Number(started));
    }
    const own = entries.filter(
      ({ pid, tag, text }) =>
        pid === undefined || this.#pids.has(pid) || (/^Activity(Task)?Manager$/.test(tag) && this.#namesApp(text)),
    );
    this.lines = [...this.lines, ...own.map(({ line }) => line)].slice(-keptLines);
  }

  /** A pid may be given out again, so only those of living processes are kept. */
  forget(living: (number | undefined)[]): void {
    this.lines = [];
    this.#pids.clear();
    for (const pid of living) this.follow(pid);
  }
}
