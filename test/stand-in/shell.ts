import { PassThrough, type Duplex } from 'node:stream';
import { activityCommands } from './commands/activities.js';
import { CommandFailure, type Commands, type Invocation } from './commands/command.js';
import { logcatCommands } from './commands/logcat.js';
import { packageCommands } from './commands/packages.js';
import { systemCommands } from './commands/system.js';
import { parseShell, ShellSyntaxError } from './sh.js';
import type { StandIn } from './stand-in.js';

const commands: Commands = { ...systemCommands, ...activityCommands, ...packageCommands, ...logcatCommands };
const frameKind = { stdin: 0, stdout: 1, stderr: 2, exit: 3, closeStdin: 4 };

async function runCommand(words: string[], invocation: Invocation): Promise<void> {
  if (words[0] === 'exec') return runCommand(words.slice(1), invocation);
  const leading = Object.keys(commands)
    .map((name) => name.split(' '))
    .find((name) => name.every((word, index) => word === words[index]));
  if (!leading) {
    invocation.standIn.refused.push(words.join(' '));
    throw new CommandFailure(`/system/bin/sh: ${words.join(' ')}: inaccessible or not found`, 127);
  }
  invocation.standIn.history.push(words);
  const output = await commands[leading.join(' ')](words.slice(leading.length), invocation);
  if (output) invocation.print(output.endsWith('\n') ? output : `${output}\n`);
}

/** Returns the exit code of the last command that ran. */
async function runLine(line: string, invocation: Invocation, complain: (text: string) => void): Promise<number> {
  const fail = (error: Error): number => {
    if (error instanceof ShellSyntaxError) invocation.standIn.refused.push(line);
    if (error.message) complain(`${error.message}\n`);
    return error instanceof CommandFailure ? error.exitCode : 1;
  };
  let exitCode = 0;
  try {
    for (const { words, afterSuccess } of parseShell(line)) {
      if (!afterSuccess || exitCode === 0) exitCode = await runCommand(words, invocation).then(() => 0, fail);
    }
  } catch (error) {
    return fail(error as Error);
  }
  return exitCode;
}

function hangupOf(stream: Duplex): AbortSignal {
  const hangup = new AbortController();
  stream.once('hangup', () => hangup.abort());
  return hangup.signal;
}

/** `exec:`, which has bare bytes and no exit code. */
export async function serveExec(standIn: StandIn, line: string, stream: Duplex): Promise<void> {
  const print = (text: string): void => void stream.write(text);
  await runLine(line, { standIn, stdin: stream, print, signal: hangupOf(stream) }, print);
  stream.end();
}

/** Version 2 of the shell protocol, in which each frame is a kind, a length and data. */
export async function serveShell(standIn: StandIn, line: string, stream: Duplex): Promise<void> {
  const send = (kind: number, data: string | Uint8Array): void => {
    const header = Buffer.from([kind, 0, 0, 0, 0]);
    header.writeUInt32LE(Buffer.byteLength(data), 1);
    if (data.length > 0 && stream.writable) stream.write(Buffer.concat([header, Buffer.from(data)]));
  };
  const stdin = new PassThrough();
  let received = Buffer.alloc(0);
  stream.on('end', () => stdin.end());
  stream.on('data', (data: Buffer) => {
    received = Buffer.concat([received, data]);
    for (let end; received.length >= 5 && received.length >= (end = 5 + received.readUInt32LE(1));) {
      if (received[0] === frameKind.stdin) stdin.write(received.subarray(5, end));
      if (received[0] === frameKind.closeStdin) stdin.end();
      received = received.subarray(end);
    }
  });
  const invocation = {
    standIn,
    stdin,
    print: (text: string) => send(frameKind.stdout, text),
    signal: hangupOf(stream),
  };
  const exitCode = await runLine(line, invocation, (text) => send(frameKind.stderr, text));
  send(frameKind.exit, Uint8Array.of(exitCode));
  stream.end();
}
