import assert from 'node:assert/strict';
import { cleanUpAfterEach, RawClient, serve } from './support.js';

const hourMs = 3_600_000;

describe('the server’s delays, when time is skipped', () => {
  let server;
  cleanUpAfterEach();
  beforeEach(async () => (server = await serve()));
  const skip = (ms) => server.core.timers.skip(ms, async () => {});
  const hoursLeft = () =>
    server.core.timers.pauses.map(({ dueAt }) => Math.round((dueAt - server.core.timers.now()) / hourMs));
  /** A whole exchange on another connection: by its end, the server has done whatever it could. */
  const roundTrip = () => {
    server.intercept('/ping', { text: 'pong' });
    return RawClient.to(server).last('GET /ping');
  };
  async function ask(reply) {
    server.stub('/slow', reply);
    const client = RawClient.to(server).send('GET /slow');
    const exchange = await server.waitForRequest('/slow');
    await roundTrip();
    return { client, exchange };
  }

  it('ends a delay once all of it has passed, and journals its length', async () => {
    const { client, exchange } = await ask({ text: 'late', delayMs: 3 * hourMs });
    await skip(2 * hourMs);
    await roundTrip();
    assert.deepEqual([exchange.response, hoursLeft()], [undefined, [1]]);
    await skip(hourMs);
    await client.until(/late$/);
    assert.equal(Math.round((exchange.respondedAt - exchange.receivedAt) / hourMs), 3);
  });

  it('leaves the rest of a delay to real time', async () => {
    const { client } = await ask({ text: 'late', delayMs: hourMs });
    await skip(server.core.timers.pauses[0].dueAt - server.core.timers.now() - 30);
    await client.until(/late$/);
    assert.deepEqual(hoursLeft(), []);
  });

  it('sends nothing until the client’s time has moved too', async () => {
    const { client, exchange } = await ask({ text: 'late', delayMs: hourMs });
    await server.core.timers.skip(hourMs, async () => {
      await roundTrip();
      assert.equal(exchange.response, undefined);
    });
    await client.until(/late$/);
  });

  it('keeps a stall for ever, and forgets it when the client leaves', async () => {
    const { exchange } = await ask({ fault: 'stall' });
    await skip(1000 * hourMs);
    assert.deepEqual([exchange.state, hoursLeft()], ['open', [Infinity]]);
    server.reset();
    assert.deepEqual(hoursLeft(), []);
  });

  it('does not put the journal’s time back at a reset', async () => {
    await skip(hourMs);
    server.reset();
    await roundTrip();
    assert.equal(Math.round((server.journal.entries()[0].receivedAt - Date.now()) / hourMs), 1);
  });

  it('ends no delay for a step of the clock', async () => {
    await ask({ text: 'late', delayMs: hourMs });
    server.clock.advance(2 * hourMs);
    await roundTrip();
    assert.deepEqual(hoursLeft(), [1]);
  });
});
