import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DOMParser } from '@xmldom/xmldom';
import which from 'which';
import { packageRoot } from '../../common/paths.js';

export interface Run {
  child: ChildProcess;
  /** Resolves with the first match in what it has printed, or will print. */
  prints(pattern: RegExp): Promise<RegExpExecArray>;
  ended: Promise<{ code: number | null; output: string }>;
}

export function start(
  command: string,
  args: string[],
  { env, cwd, hasInput }: { env?: NodeJS.ProcessEnv; cwd?: string; hasInput?: boolean } = {},
): Run {
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, NO_COLOR: '1', ...env },
    stdio: [hasInput ? 'pipe' : 'ignore', 'pipe', 'pipe'],
  });
  const kill = () => child.kill();
  process.once('exit', kill);
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => {
      output += text;
      if (process.env.BACKCOURT_DEBUG) process.stderr.write(text);
      child.emit('printed');
    });
  }
  const ended = once(child, 'close').then(([code]) => (process.off('exit', kill), { code, output }));
  const prints = async (pattern: RegExp) => {
    while (!pattern.test(output)) {
      const over = await Promise.race([once(child, 'printed').then(() => false), ended]);
      if (over && !pattern.test(output)) throw new Error(`It ended without printing ${pattern}:\n${output}`);
    }
    return pattern.exec(output)!;
  };
  return { child, prints, ended };
}

const folders: string[] = [];
process.once('exit', () => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A user's folder with backcourt installed. It goes when the process ends. */
export class Project {
  readonly folder = mkdtempSync(join(tmpdir(), 'backcourt-project-'));

  constructor(
    files: Record<string, string> = {},
    private readonly env: NodeJS.ProcessEnv = {},
  ) {
    folders.push(this.folder);
    mkdirSync(join(this.folder, 'node_modules'));
    symlinkSync(packageRoot, join(this.folder, 'node_modules', 'backcourt'), 'junction');
    for (const [name, text] of Object.entries(files)) writeFileSync(join(this.folder, name), text);
  }

  backcourt(...args: string[]): Run {
    return start(process.execPath, [join(packageRoot, 'bin', 'backcourt.js'), ...args], {
      env: this.env,
      cwd: this.folder,
    });
  }

  /** Each test in the JUnit reports, with its failure if it has one. */
  junit(): { file: string; name: string; failure?: string; error?: string; skipped: boolean }[] {
    const folder = join(this.folder, 'backcourt-results', 'junit');
    return readdirSync(folder)
      .filter((name) => name.endsWith('.xml'))
      .flatMap((report) => {
        const xml = new DOMParser().parseFromString(readFileSync(join(folder, report), 'utf8'), 'text/xml');
        return [...xml.getElementsByTagName('testcase')].map((test) => ({
          file: test.getAttribute('classname') ?? '',
          name: test.getAttribute('name') ?? '',
          failure: test.getElementsByTagName('failure')[0]?.getAttribute('message') ?? undefined,
          ...(test.getElementsByTagName('error').length > 0 && { error: test.textContent ?? '' }),
          skipped: test.getElementsByTagName('skipped').length > 0,
        }));
      });
  }
}

/** Call from a `before` hook. Without the programs it skips the suite aloud, or fails it in CI. */
export function needPrograms(context: Mocha.Context, ...programs: string[]): void {
  const missing = programs.filter((program) => !which.sync(program, { nothrow: true }));
  if (missing.length > 0) lack(context, missing.join(', '));
}

/** Skips the suite aloud, or fails it in CI. */
export function lack(context: Mocha.Context, what: string): void {
  if (process.env.CI) throw new Error(`These tests need ${what}.`);
  console.warn(`Skipped, for want of ${what}.`);
  context.skip();
}
