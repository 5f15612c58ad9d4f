// Only Node's own modules may be imported under scripts/lib: it runs before `npm install` has.
import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

export const root = join(import.meta.dirname, '..', '..');

/** A failure that the message explains in full, so no stack trace is printed. */
export class ScriptError extends Error {
  constructor(message, exitCode) {
    super(message);
    this.exitCode = exitCode;
  }
}

/** Runs a script's body, and turns a ScriptError into its message and exit code. */
export async function main(body) {
  try {
    process.exitCode = (await body()) ?? 0;
  } catch (error) {
    if (!(error instanceof ScriptError)) throw error;
    if (error.message) console.error(error.message);
    process.exitCode = error.exitCode;
  }
}

/** On Windows `mvn` and `npm` are batch files, which only a shell can start. */
function start(command, args, options) {
  if (process.platform !== 'win32' || !['mvn', 'npm'].includes(command)) return spawn(command, args, options);
  return spawn([command, ...args.map((arg) => `"${arg}"`)].join(' '), { ...options, shell: true });
}

/**
 * Runs a program to its end and resolves with `{ code, output }`; a program that does not exist has the code 127.
 * With `onLine` its output is captured, otherwise it shares this terminal. A signal is passed on, and ends this
 * script only once the program has cleaned up.
 */
export function run(command, args, { onLine, env, cwd = root } = {}) {
  const stdio = onLine ? ['ignore', 'pipe', 'pipe'] : 'inherit';
  const child = start(command, args, { cwd, env: { ...process.env, ...env }, stdio });

  let output = '';
  for (const stream of onLine ? [child.stdout, child.stderr] : []) {
    createInterface({ input: stream }).on('line', (line) => {
      output += `${line}\n`;
      onLine(line);
    });
  }

  let interruption;
  const passOn = (signal) => {
    interruption = signal;
    // A terminal sends Ctrl-C to the child too, and a second one would tell it to skip its clean-up.
    if (signal !== 'SIGINT' || !process.stdin.isTTY) child.kill(signal);
  };
  const signals = ['SIGINT', 'SIGTERM'];
  for (const signal of signals) process.on(signal, passOn);

  return new Promise((resolve, reject) => {
    child.on('error', (error) => (error.code === 'ENOENT' ? resolve({ code: 127, output }) : reject(error)));
    child.on('close', (code) => {
      if (interruption) reject(new ScriptError('', 128 + constants.signals[interruption]));
      else resolve({ code: code ?? 1, output });
    });
  }).finally(() => signals.forEach((signal) => process.off(signal, passOn)));
}

/** Runs a program for its output alone. */
export const capture = (command, args, options) => run(command, args, { ...options, onLine: () => {} });

/** Runs a Node script in this terminal, and ends this script with its exit code if it fails. */
export async function runNode(script, ...args) {
  const { code } = await run(process.execPath, [join(root, script), ...args]);
  if (code !== 0) throw new ScriptError('', code);
}
