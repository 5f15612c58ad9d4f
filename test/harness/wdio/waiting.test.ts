import assert from 'node:assert/strict';
import { Baseline } from '../../../harness/wdio/matchers/blame.js';
import { judge } from '../../../harness/wdio/matchers/judge.js';
import { Statement } from '../../../harness/wdio/matchers/statement.js';
import { Story } from '../../support/story.js';
import { claimOf, matchers } from './judged.js';

const source = { findingSettings: {} };
const wording = (name, args, isNot = false) => ({ subject: 'app', name, args, isNot });
const statementOf = (name, args, isNot = false) =>
  new Statement(claimOf(name, args), wording(name, args, isNot), source);
const sends = (route, more?) => (story) => story.request(route).fetch(more).end();

/** A story goes on changing the lists that it has given out. */
const snapshot = ({ events, exchanges }) =>
  Object.assign(new Story(), { events: [...events], exchanges: [...exchanges] }).timeline();

/** Judges a claim with `wait: 10_000`. The first happening is past, and each other one takes a second of app time. */
async function waitFor(name, args, [past, ...coming], isNot = false) {
  const story = new Story();
  past(story);
  let nowMs = 0;
  const time = {
    now: () => nowMs,
    async runUntil(endsAt, isEnough) {
      while (nowMs < endsAt && !isEnough(snapshot(story))) {
        nowMs += 1000;
        coming.shift()?.(story);
      }
      return snapshot(story);
    },
  };
  const assertion = { ...wording(name, args, isNot), wait: 0, interval: 0, span: { ms: 10_000, time } };
  const witness = { ...source, settledTimeline: async () => snapshot(story) };
  const { pass, message } = await judge(claimOf(name, args), witness, assertion);
  return { failure: pass === isNot ? message() : undefined, nowMs };
}

describe("a claim's own wait", () => {
  const nothing = () => undefined;
  const [read, write] = [sends('GET /a'), sends('POST /a')];

  it('knows the bound of each matcher that counts', () => {
    const counting = Object.keys(matchers).filter((name) => 'times' in matchers[name].fields);
    assert.equal(counting.length, 10);
    for (const [times, bound] of [
      [0, 'ceiling'],
      [2, 'exact'],
      [{ atLeast: 1, atMost: 2 }, 'ceiling'],
      [{ atLeast: 1 }, undefined],
      [{ atMost: Infinity }, undefined],
    ]) {
      for (const name of counting) {
        const args = matchers[name].claim.length > 1 ? ['GET /a', { times }] : [{ times }];
        assert.equal(claimOf(name, args).bound, bound, name);
      }
      assert.equal(claimOf('toHavePeakPoolBytes', [times]).bound, bound);
    }
    assert.equal(claimOf('toHaveAttempted', ['GET /a', { reasons: [] }]).bound, 'exact');
    assert.equal(claimOf('toHaveRetried', ['GET /a', { timeoutsMs: [1, 2] }]).bound, 'exact');
  });

  it('holds a negation to its end, and says when it broke', async () => {
    assert.deepEqual(await waitFor('toHaveReceived', ['GET /a'], [nothing], true), {
      failure: undefined,
      nowMs: 10_000,
    });
    const { failure } = await waitFor('toHaveReceived', ['GET /a'], [nothing, nothing, read], true);
    assert.match(failure, /Broke: {4}after 2,000 ms of app time, and was to hold for 10,000 ms/);
  });

  it('holds a negation that had nothing to judge at first', async () => {
    const retried = (story) => story.request('GET /a').fetch({ status: 0 }).retry('timeout').fetch().end();
    assert.match((await waitFor('toHaveRetried', ['GET /a'], [nothing, read, retried], true)).failure, /Broke/);
  });

  it('reaches a range, and then holds it even against a read', async () => {
    const args = ['GET /a', { times: { atLeast: 1, atMost: 1 } }];
    assert.match((await waitFor('toHaveReceived', args, [nothing, read, read])).failure, /after 2,000 ms/);
  });

  it('fails a bound that is over already, with no waiting', async () => {
    const { failure, nowMs } = await waitFor('toHaveReceived', ['GET /a', { times: 0 }], [read]);
    assert.match(failure, /1 such request/);
    assert.equal(nowMs, 0);
  });

  it('takes a request that is under way for too many, but not for too few', async () => {
    let call;
    const begins = (story) => (call = story.request('GET /a').attempt().arrive());
    const once = ['GET /a', { times: { atLeast: 1, atMost: 1 } }];
    const ends = () => call.received(200).end();
    assert.equal((await waitFor('toHaveDelivered', once, [read, begins, ends])).failure, undefined);
    assert.equal((await waitFor('toHaveDelivered', once, [read, begins])).failure, undefined);
    const retries = () => call.failed('java.net.SocketTimeoutException').retry('timeout').attempt();
    assert.match((await waitFor('toHaveAttempted', once, [read, begins, retries])).failure, /after 2,000 ms/);
  });

  it('holds an exact count that is there from the start, unless a reply is held', async () => {
    const once = ['GET /a', { times: 1 }];
    assert.match((await waitFor('toHaveReceived', once, [read, read])).failure, /2 such requests\nBroke/);
    const held = sends('GET /a', { state: 'held' });
    assert.deepEqual(await waitFor('toHaveReceived', once, [held, read]), { failure: undefined, nowMs: 0 });
  });

  it('goes on from an exact count that it had to reach only if that is of writes', async () => {
    const writes = await waitFor('toHaveReceived', ['POST /a', { times: 2 }], [write, write, nothing, write]);
    assert.match(writes.failure, /3 such requests\nBroke: {4}after 3,000 ms/);
    const reads = await waitFor('toHaveReceived', ['GET /a', { times: 2 }], [read, read, read]);
    assert.deepEqual(reads, { failure: undefined, nowMs: 1000 });
  });

  it('runs on only until a claim with no bound holds', async () => {
    assert.deepEqual(await waitFor('toHaveFetched', ['GET /a'], [nothing, read]), { failure: undefined, nowMs: 1000 });
    assert.match((await waitFor('toHaveFetched', ['GET /a'], [nothing])).failure, /Waited: {3}10,000 ms/);
  });
});

describe('the write that breaks a claim', () => {
  function blamed(statement, before, ...later) {
    const story = new Story();
    before(story);
    const baseline = new Baseline(snapshot(story));
    for (const happening of later) happening(story);
    assert.ok(statement.isBrokenOn(snapshot(story)));
    const write = baseline.writeThatBreaks(statement, snapshot(story));
    return write && `${write.request.method} ${new URL(write.request.url).pathname}`;
  }
  const once = (route) => statementOf('toHaveReceived', [route, { times: 1 }]);

  it('is found among other traffic, by any method that writes', () => {
    for (const method of ['POST', 'PUT', 'PATCH', 'DELETE'])
      assert.equal(blamed(once('/a'), sends('GET /a'), sends('POST /b'), sends(`${method} /a`)), `${method} /a`);
  });

  it('is not a write that only came with the cause', () => {
    assert.equal(blamed(once('GET /a'), sends('GET /a'), sends('POST /b'), sends('GET /a')), undefined);
    const logs = (story) => story.event('log', { message: 'paid' });
    assert.equal(
      blamed(statementOf('toHaveLogged', ['paid'], true), sends('GET /a'), sends('POST /b'), logs),
      undefined,
    );
  });

  it('is a GraphQL mutation, and not a query', () => {
    const asks = (query) => sends('POST /graphql', { body: JSON.stringify({ query }) });
    assert.equal(blamed(once('POST /graphql'), asks('{ me }'), asks('{ me }')), undefined);
    assert.equal(blamed(once('POST /graphql'), asks('{ me }'), asks('mutation { pay }')), 'POST /graphql');
  });

  it('is not a repeat of a held request, nor one that waited behind it', () => {
    let queued;
    const holds = (story) => {
      story.request('POST /a').attempt().arrive({ state: 'held', status: 0 });
      queued = story.request('POST /b');
    };
    const never = (route) => statementOf('toHaveReceived', [route], true);
    assert.equal(blamed(once('POST /a'), holds, sends('POST /a')), undefined);
    assert.equal(
      blamed(never('POST /b'), holds, () => queued.fetch().end()),
      undefined,
    );
    assert.equal(blamed(never('POST /c'), holds, sends('POST /c')), 'POST /c');
  });
});
