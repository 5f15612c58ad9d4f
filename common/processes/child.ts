import { createInterface } from 'node:readline';
import { execa, type Options } from 'execa';

const keptOutputCharacters = 4000;
const stopPatienceMs = 5000;
const lastOutputMs = 1000;

/** A program that runs beside this one. For one that is simply waited for, call `execa`. */
export interface Child {
  pid: number;
  /** Resolves once it has gone: with `exit code N` or the signal, and then its last output. */
  exited: Promise<string>;
  /** Our own servers print this line once they listen. Undefined if it ends without one. */
  announcement: Promise<{ port: number; token?: string } | undefined>;
  kill(signal?: NodeJS.Signals): void;
  /** Closes its input, which our own programs take as the sign to end, and kills it if it lingers. */
  stop(): Promise<void>;
}

export function startChild(file: string, args: string[], options: Pick<Options, 'cwd' | 'env' | 'cleanup'>): Child {
  const child = execa(file, args, { cleanup: false, ...options, buffer: false, reject: false });
  let output = '';
  const keep = (text: string): void => {
    output = (output + text).slice(-keptOutputCharacters);
  };
  child.stderr.setEncoding('utf8').on('data', keep);
  // A process that it started may outlive it, and keep its output open for ever.
  child.once('exit', () => {
    setTimeout(() => [child.stdout, child.stderr].forEach((stream) => stream.destroy()), lastOutputMs).unref();
  });
  const exited = child.then(({ exitCode, signal, originalMessage }) => {
    const how = signal ?? (exitCode === undefined ? originalMessage : `exit code ${exitCode}`);
    return `${how}\n${output.trim()}`.trim();
  });
  const announcement = new Promise<{ port: number } | undefined>((resolve) => {
    createInterface({ input: child.stdout }).on('line', (line) => {
      if (line.startsWith('{"port":')) resolve(JSON.parse(line) as { port: number });
      else keep(`${line}\n`);
    });
    void exited.then(() => resolve(undefined));
  });

  const stop = async (): Promise<void> => {
    child.stdin.end();
    const timer = setTimeout(() => child.kill('SIGKILL'), stopPatienceMs);
    await exited;
    clearTimeout(timer);
  };
  return { pid: child.pid ?? 0, exited, announcement, kill: (signal) => void child.kill(signal), stop };
}
