// Run by verdicts.test.ts. A test whose title has an arrow must fail with the text after it, and any other must pass.
// The config looks a minute ahead. Each timer is set so far off that only app time can reach it.
import { app, backend, clock } from 'backcourt/wdio';

const start = (mode: string, more = {}) => app.launch({ extras: { mode, ms: '40000', ...more } });
const paidOnce = (more = {}) => expect(backend).toHaveReceived('POST /pay', { times: 1, ...more });
const polling = { url: 'https://api.example.test/poll' };
const hour = 3_600_000;

beforeEach(() => {
  backend.stub('GET /late', { text: 'here' });
  backend.stub('POST /pay', { status: 500 });
});

describe('a wait', () => {
  it('on a negation => and was to hold for 50,000 ms', async () => {
    await start('handler');
    await expect(backend).not.toHaveReceived('GET /late', { wait: 50_000 });
  });
  it('on none => Broke:    after ', async () => {
    await start('handler');
    await expect(backend).toHaveReceived('GET /late', { times: 0, wait: 50_000 });
  });
  it('on an exact count of writes => Broke:    after ', async () => {
    await start('retry');
    await paidOnce({ wait: 50_000 });
  });
  it('on an exact count of reads that holds already => Broke:    after ', async () => {
    backend.stub('GET /poll', {});
    await start('volley/poll', polling);
    await expect(backend).toHaveReceived('GET /poll', { times: 1, wait: 50_000 });
  });
  it('that ends before the timer', async () => {
    await start('handler', { ms: String(hour) });
    await expect(backend).not.toHaveReceived('GET /late', { wait: hour / 2 });
  });
  it('for what is an hour away', async () => {
    await start('handler', { ms: String(hour) });
    await expect(app).toHaveDelivered('GET /late', { wait: 2 * hour });
  });
  it('for a count of polls leaves the next line what it expects', async () => {
    backend.stub('GET /poll', {});
    await start('volley/poll', polling);
    for (const times of [2, 3]) await expect(backend).toHaveReceived('GET /poll', { times, wait: 100_000 });
  });
  it('that is left to the look-ahead binds no other claim for longer', async () => {
    backend.hold('GET /late');
    await start('retry', { ms: String(hour), tap: 'get' });
    await $('~Go').click();
    await paidOnce();
    await expect(backend).toHaveReceived('GET /late', { times: 1, wait: 2 * hour });
  });
  it('for a write that is held does not let it time out', async () => {
    const pay = backend.hold('POST /pay');
    await start('retry');
    await paidOnce({ wait: hour });
    pay.release({ status: 200 });
    await expect(app).toHaveDelivered('POST /pay');
  });
  it('of the config runs no timer => Pending timers', async () => {
    await start('handler');
    await expect(backend).not.toHaveReceived('GET /late');
    await expect(backend).toHaveReceived('GET /late');
  });
  it('on the screen => Pending timers', async () => {
    await start('handler');
    await expect($('~Never')).toExist();
  });
});

describe('looking ahead', () => {
  it('sees a second payment => by a later POST https://api.example.test/pay', async () => {
    await start('retry');
    await paidOnce();
  });
  it('sees a crash => Seen by looking ahead', () => start('latecrash'));
  it('lets an allowed crash pass', async () => {
    app.allow('crash');
    await start('latecrash');
  });
  it('stops at its limit', () => start('latecrash', { ms: String(hour) }));
  it('only warns of a read', async () => {
    await start('handler');
    await expect(backend).not.toHaveReceived('GET /late');
  });
  it('only warns of a miss', () => start('handler', polling));
  it('only warns of a held write that is sent again', async () => {
    backend.hold('POST /pay');
    await start('retry');
    await paidOnce();
  });
  it('says how far it saw', () => start('endless/handler', { ms: '100' }));
  it('may end in the middle of a request', async () => {
    backend.stub('GET /late', { fault: 'stall' });
    await start('handler', { ms: '59500' });
  });

  const actions = {
    'a tap': () => $('~Go').click(),
    'a new stub': () => backend.stub('POST /pay', {}),
    'a clock step': () => clock.advance({ seconds: 1 }),
    'a run of the clock': () => clock.runFor({ seconds: 1 }),
  };
  for (const [name, act] of Object.entries(actions)) {
    it(`drops the claims before ${name}`, async () => {
      await start('retry');
      await paidOnce();
      await act();
    });
  }
  it('drops the claims before a release', async () => {
    const other = backend.hold('GET /other');
    await start('retry');
    await paidOnce();
    other.release();
  });
  it('drops a claim that a later one has overtaken', async () => {
    await start('retry', { retries: '1' });
    await paidOnce();
    await expect(backend).toHaveReceived('POST /pay', { times: 2, wait: 50_000 });
  });
  it("keeps a claim over another one's wait => by a later POST", async () => {
    await start('retry');
    await paidOnce();
    await expect(backend).not.toHaveReceived('GET /late', { wait: 1000 });
  });
});

describe('looking ahead, behind afterEach', () => {
  afterEach(() => expect(backend).not.toHaveReceived('GET /late'));
  it('leaves the hook the app as it was', () => start('handler'));
  it('fails the test => late crash', () => start('latecrash'));
});

describe('looking ahead, behind a hook that changes the server', () => {
  afterEach(() => void backend.stub('GET /other', { status: 204 }));
  it('warns of a write that it cannot judge', async () => {
    await start('retry');
    await paidOnce();
  });
});

describe('looking ahead, behind after', () => {
  after(() => paidOnce());
  it('leaves the hook the app as it was (late => by a later POST)', () => start('retry'));
});
