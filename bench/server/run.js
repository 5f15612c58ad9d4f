// npm run bench:server -- [--json] [--quick] [--no-peers] [--only PATTERN]. docs/performance.md has the method and the latest figures.
import { parseArgs } from 'node:util';
import { isPeer, start } from './contenders.js';
import { loadHttp2, loadWebSocket } from './framed-load.js';
import { load, loadGzip } from './load.js';

const flag = { type: 'boolean' };
const { values } = parseArgs({ options: { json: flag, quick: flag, 'no-peers': flag, only: { type: 'string' } } });
const { rounds, roundMs } = values.quick ? { rounds: 5, roundMs: 300 } : { rounds: 9, roundMs: 600 };
/** Ends at whichever comes first. The JVM needs longer than V8 to compile its hot code. */
function warmUp(name) {
  const { requests, ms } = name === 'wiremock' ? { requests: 150_000, ms: 25_000 } : { requests: 50_000, ms: 3000 };
  return { requests, ms: values.quick ? ms * 0.3 : ms };
}

const results = [];
const median = (numbers) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];
const whole = (number) => Math.round(number).toLocaleString('en');
const megabytes = (bytes) => `${whole(bytes / 2 ** 20)} MiB`;
const wanted = (name, theirs) => new RegExp(values.only ?? '').test(name) && !(values['no-peers'] && isPeer(theirs));

function record(name, ratio, target) {
  const [comparison, bound] = target;
  const holds = comparison === '<=' ? ratio <= bound : comparison === '>' ? ratio > bound : ratio >= bound;
  results.push({ name, ratio: Number(ratio.toFixed(2)), target: target.join(' '), holds });
}

const throughput = (name, ours, theirs, target) => ({ name, ours, theirs, target });
const memory = (name, ours, theirs, most) => ({ name, ours, theirs, target: ['<=', most], isMemory: true });
const nearBare = ['>=', 0.7];
const ahead = ['>', 1];

/**
 * Starts only the contenders that the wanted rows need. They take short turns, and ratios are taken within a round,
 * so that a busy machine slows all alike.
 */
async function compare({ count, kind = 'plain', generate = load }, allRows) {
  const rows = allRows.filter(({ name, theirs }) => wanted(name, theirs));
  const servers = {};
  const rates = {};
  for (const name of new Set(rows.flatMap(({ ours, theirs }) => [theirs, ours]))) {
    servers[name] = await (name === 'backcourt :param' ? start('backcourt', count, 'param') : start(name, count, kind));
    rates[name] = [];
  }
  for (const name in servers) await generate(servers[name], warmUp(name));
  for (let round = 0; round < rounds; round++) {
    for (const name in servers) rates[name].push(await generate(servers[name], { ms: roundMs }));
  }
  const bytes = {};
  for (const [name, server] of Object.entries(servers)) {
    if (name !== 'wiremock') bytes[name] = await server.rssBytes();
    const figures = `${whole(median(rates[name]))} answers/s${name in bytes ? `, ${megabytes(bytes[name])}` : ''}`;
    console.error(`${name} with ${whole(count)} ${kind} stubs: ${figures}`);
    await server.stop();
  }
  for (const { name, ours, theirs, target, isMemory } of rows) {
    const ratios = rates[ours].map((rate, round) => rate / rates[theirs][round]);
    record(name, isMemory ? bytes[ours] / bytes[theirs] : median(ratios), target);
  }
}

async function compareStartUp(row) {
  if (!wanted(row, 'wiremock')) return;
  const times = { backcourt: [], wiremock: [] };
  for (let round = 0; round < 3; round++) {
    for (const name in times) {
      const server = await start(name, 10_000);
      times[name].push(server.startMs);
      await server.stop();
    }
  }
  for (const name in times) console.error(`${name} starts with 10,000 stubs in ${whole(median(times[name]))} ms`);
  record(row, median(times.backcourt) / median(times.wiremock), ['<=', 0.2]);
}

/** RSS rises and falls with each collection, so peaks are compared: the last third's against the first third's. */
async function soak(row) {
  if (!wanted(row) || values.quick) return;
  const server = await start('backcourt', 1000);
  const samples = [];
  for (let step = 0; step < 30; step++) {
    await load(server, { requests: 33_334 });
    samples.push(await server.rssBytes());
  }
  await server.stop();
  const [early, late] = [Math.max(...samples.slice(0, 10)), Math.max(...samples.slice(-10))];
  console.error(`RSS over a million requests: ${megabytes(early)} early, ${megabytes(late)} late`);
  record(row, late / early, ['<=', 1.1]);
}

process.on('SIGINT', () => process.exit(130));
for (const count of [10, 1000, 10_000]) {
  const at = `at ${whole(count)} stubs`;
  const farAhead = count < 1000 ? ahead : ['>=', 10];
  await compare({ count }, [
    throughput(`throughput / bare map, ${at}`, 'backcourt', 'bare', nearBare),
    throughput(`throughput with :param / bare map, ${at}`, 'backcourt :param', 'bare', nearBare),
    throughput(`throughput of serve on mappings / bare map, ${at}`, 'serve', 'bare', nearBare),
    throughput(`throughput / wiremock, ${at}`, 'backcourt', 'wiremock', farAhead),
    throughput(`throughput / mockttp, ${at}`, 'backcourt', 'mockttp', farAhead),
    throughput(`throughput / express, ${at}`, 'backcourt', 'express', ahead),
    memory(`RSS / bare map, ${at}`, 'backcourt', 'bare', 1.5),
    memory(`RSS of serve on mappings / native stubs, ${at}`, 'serve', 'backcourt', 1.3),
  ]);
}
await compare({ count: 1000, generate: loadGzip }, [
  throughput('gzip throughput of serve on mappings / bare map, at 1,000 stubs', 'serve', 'bare', nearBare),
]);
// WireMock tries its stubs one by one, so it does best with few.
for (const [kind, what] of Object.entries({ template: 'a templated stub', json: 'a JSON body match' })) {
  await compare({ count: 10, kind }, [
    throughput(`${what} / wiremock, at 10 stubs`, 'backcourt', 'wiremock', ahead),
    throughput(`${what} of serve on mappings / wiremock, at 10 stubs`, 'serve', 'wiremock', ahead),
  ]);
}
await compare({ count: 1000, generate: loadHttp2 }, [
  throughput('HTTP/2 throughput / bare node:http2, at 1,000 stubs', 'backcourt-http2', 'bare-http2', nearBare),
]);
await compare({ count: 1000, generate: loadWebSocket }, [
  throughput('WebSocket echo / bare ws', 'backcourt-ws', 'bare-ws', nearBare),
]);
await compareStartUp('start-up / wiremock, at 10,000 stubs');
await soak('RSS late / early, over a million requests');

if (results.length === 0) throw new Error(`No row's name fits ${values.only}.`);
if (values.json) console.log(JSON.stringify(results, null, 2));
else console.table(results);
