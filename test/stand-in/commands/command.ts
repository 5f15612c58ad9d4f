import type { Readable } from 'node:stream';
import type { StandIn } from '../stand-in.js';

export interface Invocation {
  standIn: StandIn;
  stdin: Readable;
  print: (text: string) => void;
  /** Aborts when the host closes the stream. */
  signal: AbortSignal;
}

/** What it returns is printed. What it throws goes to standard error, with a failing exit code. */
export type Command = (args: string[], invocation: Invocation) => Promise<string | void> | string | void;

/** By their leading words, such as `am force-stop`. */
export type Commands = Record<string, Command>;

export class CommandFailure extends Error {
  constructor(
    message: string,
    readonly exitCode = 1,
  ) {
    super(message);
  }
}

export function exactly(count: number, args: string[]): string[] {
  if (args.length !== count) throw new CommandFailure(`Expected ${count} arguments, not: ${JSON.stringify(args)}`);
  return args;
}

export function oneOf<T extends string>(known: T[], word: string | undefined): T {
  if (!known.includes(word as T)) throw new CommandFailure(`Unknown option: ${word}`);
  return word as T;
}
