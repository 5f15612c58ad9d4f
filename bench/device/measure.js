import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { packageRoot } from '../../dist/common/paths.js';
import { family } from '../../test/support/processes.ts';

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];
export const gaps = (times) => times.slice(1).map((time, index) => time - times[index]);

export async function timed(work) {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

const folders = [];
process.once('exit', () => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A folder with backcourt installed and these files in it, which goes when the process ends. */
export function project(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'backcourt-bench-'));
  folders.push(folder);
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(packageRoot, join(folder, 'node_modules', 'backcourt'), 'junction');
  for (const [name, text] of Object.entries({ 'package.json': '{ "type": "module" }', ...files })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** Starts a program, and notes when each line of its output came. */
export function start(command, args, options) {
  const child = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  const [lines, news] = [[], new EventEmitter()];
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (chunk) => {
      lines.push(...chunk.split('\n').map((text) => ({ text, at: performance.now() })));
      news.emit('line');
    });
  }
  const output = () => lines.map(({ text }) => text).join('\n');
  const ended = once(child, 'close').then(([code, signal]) => code ?? signal);
  return {
    child,
    ended,
    output,
    timesOf: (pattern) => lines.filter(({ text }) => pattern.test(text)).map(({ at }) => at),
    async succeeds() {
      if ((await ended) !== 0) throw new Error(`${args.slice(-8).join(' ')} failed:\n${output()}`);
    },
    async prints(pattern, times = 1) {
      while (this.timesOf(pattern).length < times) {
        const over = await Promise.race([once(news, 'line').then(() => false), ended.then(() => true)]);
        if (over && this.timesOf(pattern).length < times) throw new Error(`It ended without ${pattern}:\n${output()}`);
      }
    },
  };
}

export const backcourt = (args, options) =>
  start(process.execPath, [join(packageRoot, 'bin', 'backcourt.js'), ...args], options);

/** The most that a program and all its children held together. Sampling costs time, so this run is not also timed. */
export async function peakRssBytes(run) {
  let peak = 0;
  const sampler = setInterval(() => {
    peak = Math.max(
      peak,
      family(run.child.pid).reduce((sum, { rssBytes }) => sum + rssBytes, 0),
    );
  }, 100);
  await run.succeeds().finally(() => clearInterval(sampler));
  return peak;
}
