// Passes for the SDK's `emulator` program: it has two AVDs, a console, and a stand-in that boots after it is listed.
import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { StandIn } from './stand-in.js';

const args = process.argv.slice(2);
const valueOf = (flag: string): string => args[args.indexOf(flag) + 1];

if (args[0] === '-list-avds') console.log('INFO    | Storing crashdata\nPixel_API_35\nBroken');
else if (valueOf('-avd') === 'Broken') {
  console.log('ERROR   | x86_64 emulation currently requires hardware acceleration!');
  process.exitCode = 1;
} else {
  // As the real one's does, this outlives the emulator and keeps its output open.
  const handler = spawn(join(valueOf('-folder'), 'crashpad_handler'), ['400'], { stdio: 'inherit', detached: true });
  writeFileSync(join(valueOf('-folder'), 'handler.pid'), String(handler.pid));
  const consolePort = Number(valueOf('-port'));
  const standIn = await StandIn.start({ port: consolePort + 1 });
  Object.assign(standIn.properties, { 'ro.boot.qemu': '1', 'sys.boot_completed': '' });

  // Booting ends when it has been asked about twice, so a client that does not wait meets no package manager.
  const booting = setInterval(() => {
    if (standIn.history.filter((words) => words[1] === 'sys.boot_completed').length < 2) return;
    standIn.properties['sys.boot_completed'] = '1';
    clearInterval(booting);
  }, 20);

  createServer((socket) => {
    socket.on('error', () => undefined).write("Android Console: type 'help' for a list of commands\r\nOK\r\n");
    socket.on('data', (data) => {
      if (/^kill$/m.test(String(data))) void standIn.stop().then(() => process.exit(0));
      else if (/^avd name$/m.test(String(data))) socket.end(`OK\r\n${valueOf('-avd')}\r\nOK\r\n`);
    });
  }).listen(consolePort, '127.0.0.1');

  const hello = `host:emulator:${consolePort + 1}`;
  connect(Number(process.env.ANDROID_ADB_SERVER_PORT), '127.0.0.1')
    .resume()
    .end(hello.length.toString(16).padStart(4, '0') + hello);
}
