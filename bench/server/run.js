// npm run bench:server -- [--json] [--quick] [--no-peers]. docs/performance.md has the method and the latest figures.
import { parseArgs } from 'node:util';
import { installPeers, start } from './contenders.js';
import { loadHttp2, loadWebSocket } from './framed-load.js';
import { load } from './load.js';

const flag = { type: 'boolean' };
const { values } = parseArgs({ options: { json: flag, quick: flag, 'no-peers': flag } });
const peers = values['no-peers'] ? [] : ['wiremock', 'mockttp', 'express'];
const { rounds, roundMs } = values.quick ? { rounds: 5, roundMs: 300 } : { rounds: 9, roundMs: 600 };
/** Ends at whichever comes first. The JVM needs longer than V8 to compile its hot code. */
const warmUp = (name) => ({ requests: 50_000, ms: (name === 'wiremock' ? 25_000 : 3000) * (values.quick ? 0.3 : 1) });

const results = [];
const median = (numbers) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];
const whole = (number) => Math.round(number).toLocaleString('en');
const megabytes = (bytes) => `${whole(bytes / 2 ** 20)} MiB`;

function record(name, ratio, comparison, bound) {
  const holds = comparison === '<=' ? ratio <= bound : comparison === '>' ? ratio > bound : ratio >= bound;
  results.push({ name, ratio: Number(ratio.toFixed(2)), target: `${comparison} ${bound}`, holds });
}

/** Contenders take short turns, and ratios are taken within a round, so that a busy machine slows all alike. */
async function compareAt(count) {
  const servers = { bare: await start('bare', count), backcourt: await start('backcourt', count) };
  servers['backcourt :param'] = await start('backcourt', count, 'param');
  for (const peer of peers) servers[peer] = await start(peer, count);
  const rates = Object.fromEntries(Object.keys(servers).map((name) => [name, []]));
  for (const name in servers) await load(servers[name], warmUp(name));
  for (let round = 0; round < rounds; round++) {
    for (const name in servers) rates[name].push(await load(servers[name], { ms: roundMs }));
  }
  const ratio = (ours, theirs) => median(rates[ours].map((rate, round) => rate / rates[theirs][round]));
  const at = `at ${whole(count)} stubs`;
  const bareBytes = await servers.bare.rssBytes();
  record(`throughput / bare map, ${at}`, ratio('backcourt', 'bare'), '>=', 0.7);
  record(`throughput with :param / bare map, ${at}`, ratio('backcourt :param', 'bare'), '>=', 0.7);
  for (const peer of peers.filter((name) => name !== 'express')) {
    record(`throughput / ${peer}, ${at}`, ratio('backcourt', peer), ...(count < 1000 ? ['>', 1] : ['>=', 10]));
  }
  record(`RSS / bare map, ${at}`, (await servers.backcourt.rssBytes()) / bareBytes, '<=', 1.5);
  for (const [name, server] of Object.entries(servers)) {
    const memory = name === 'wiremock' ? '' : `, ${megabytes(await server.rssBytes())}`;
    console.error(`${name} ${at}: ${whole(median(rates[name]))} requests/s${memory}`);
    await server.stop();
  }
}

async function compareOn(shape, bareName, generate, row) {
  const servers = [await start('backcourt', 1000, shape), await start(bareName, 1000, shape)];
  const rates = servers.map(() => []);
  for (const server of servers) await generate(server, warmUp());
  for (let round = 0; round < rounds; round++) {
    for (const [index, server] of servers.entries()) rates[index].push(await generate(server, { ms: roundMs }));
  }
  const [ours, theirs] = rates;
  console.error(`${shape}: ${whole(median(ours))} answers/s, and ${whole(median(theirs))} from the bare library`);
  record(row, median(ours.map((rate, round) => rate / theirs[round])), '>=', 0.7);
  for (const server of servers) await server.stop();
}

async function compareStartUp() {
  const times = { backcourt: [], wiremock: [] };
  for (let round = 0; round < 3; round++) {
    for (const name in times) {
      const server = await start(name, 10_000);
      times[name].push(server.startMs);
      await server.stop();
    }
  }
  for (const name in times) console.error(`${name} starts with 10,000 stubs in ${whole(median(times[name]))} ms`);
  record('start-up / wiremock, at 10,000 stubs', median(times.backcourt) / median(times.wiremock), '<=', 0.2);
}

/** RSS rises and falls with each collection, so peaks are compared: the last third's against the first third's. */
async function soak() {
  const server = await start('backcourt', 1000);
  const samples = [];
  for (let step = 0; step < 30; step++) {
    await load(server, { requests: 33_334 });
    samples.push(await server.rssBytes());
  }
  await server.stop();
  const [early, late] = [Math.max(...samples.slice(0, 10)), Math.max(...samples.slice(-10))];
  console.error(`RSS over a million requests: ${megabytes(early)} early, ${megabytes(late)} late`);
  record('RSS late / early, over a million requests', late / early, '<=', 1.1);
}

process.on('SIGINT', () => process.exit(130));
if (peers.length > 0) installPeers();
for (const count of [10, 1000, 10_000]) await compareAt(count);
await compareOn('http2', 'bare-http2', loadHttp2, 'HTTP/2 throughput / bare node:http2, at 1,000 stubs');
await compareOn('websocket', 'bare', loadWebSocket, 'WebSocket echo / bare ws');
if (peers.length > 0) await compareStartUp();
if (!values.quick) await soak();

if (values.json) console.log(JSON.stringify(results, null, 2));
else console.table(results);
