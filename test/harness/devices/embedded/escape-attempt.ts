// Runs in a network namespace of its own, where 192.0.2.1 is one more address of this machine and the name server is ours.
// It prints what arrived at each while the app tried to get out.
import { execFileSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { EmbeddedDevice } from '../../../../harness/devices/embedded/device.js';

const outside = '192.0.2.1';
const port = 8080;
const folder = mkdtempSync(join(tmpdir(), 'backcourt-resolver-'));
writeFileSync(join(folder, 'resolv.conf'), `nameserver ${outside}\n`);
execFileSync('ip', ['link', 'set', 'lo', 'up']);
execFileSync('ip', ['address', 'add', outside, 'dev', 'lo']);
execFileSync('mount', ['--bind', join(folder, 'resolv.conf'), '/etc/resolv.conf']);

const arrived = new Set<string>();
const nameServer = createSocket('udp4', (query, sender) => {
  arrived.add('dns');
  const noSuchName = Buffer.from(query).fill(Buffer.from([0x81, 0x83]), 2, 4);
  nameServer.send(noSuchName, sender.port, sender.address);
});
await Promise.all(
  [
    nameServer.bind(53, outside),
    createSocket('udp4', () => arrived.add('udp')).bind(port, outside),
    createServer((socket) => arrived.add('tcp') && socket.destroy()).listen(port, outside),
  ].map((listener) => once(listener, 'listening')),
);

const device = await EmbeddedDevice.start();
const { packageName } = await device.install(process.argv[2]);
let cursor = 0;

async function attempt(host: string, harness: string) {
  arrived.clear();
  await device.setProperty('debug.backcourt.server', harness);
  const extras = ['--es', 'do', 'reach', '--es', 'target', `tcp://${host}:${port}`];
  await device.startActivity(['-S', '-n', `${packageName}/.MainActivity`, ...extras]);
  const said: string[] = [];
  while (!said.includes('tried every way')) {
    const { lines, next } = await device.readLogcat(cursor, 1000);
    said.push(...lines.flatMap((line) => / Report {2}: (.*)/.exec(line)?.[1] ?? []));
    cursor = next;
  }
  // One more round trip lets the listeners take what is already queued for them.
  await device.packages();
  return { arrived: [...arrived].sort(), said };
}

const results = {
  address: await attempt(outside, '127.0.0.1:1'),
  name: await attempt('production.example.test', '127.0.0.1:1'),
  harnessAddress: await attempt(outside, `${outside}:1`),
  harnessName: await attempt('harness.example.test', 'harness.example.test:1'),
};
await device.stop();
rmSync(folder, { recursive: true });
process.stdout.write(JSON.stringify(results), () => process.exit(0));
