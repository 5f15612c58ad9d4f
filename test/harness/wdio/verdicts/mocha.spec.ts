// Run by verdicts.test.ts. A test whose title has an arrow must fail with the text after it, and any other must pass.
import { app, backend } from 'backcourt/wdio';
import { later, launch, send } from './support.js';

it('outside any suite => on top', () => Promise.reject(new Error('on top')));

describe('done', () => {
  let isReady = false;
  beforeEach('named', (done) => void setImmediate(() => ((isReady = true), done())));
  it('is waited for', (done) => void launch().then(() => done(isReady ? undefined : 'too soon'), done));
  it('with an error => 0 such requests', (done) =>
    void expect(backend).toHaveReceived('GET /a', { wait: 0 }).then(done, done));
  it('with text => wrong', (done) => done('wrong'));
  it('twice => called 2 times', (done) => (done(), done()));
  it('and then a throw => after all', (done) => {
    done();
    throw new Error('after all');
  });
  it('behind a throw in a callback => in a callback', (done) =>
    void setImmediate(() => (expect('in a callback').toBe(''), done())));
  it('that never comes => Timeout of 50ms', (done) => void done).timeout(50);
  it('with a promise too => only one', async (done) => void later(0).then(done));
  // eslint-disable-next-line @typescript-eslint/no-unused-vars
  it('is not waited for by an async function that never names it', async (_unused) => void (await later(0)));
  it('is skipped from a callback', function (done) {
    setImmediate(() => (this.skip(), done()));
  });
});

it('whose code is only returned => only returns its code', () => async () => expect(1).toBe(2));

describe('a count of assertions that a hook asks for', () => {
  beforeEach(() => expect.hasAssertions());
  it('is met', () => expect(1).toBe(1));
  it('is not met => at least one assertion', () => undefined);
});

describe('an app that before has launched', () => {
  before(() => launch());
  it('is gone => was reset before this test', () => expect(backend).not.toHaveReceived('GET /late'));
});

describe('a time limit', function () {
  this.timeout(50);
  let resume: () => void;
  it('set by the test => Timeout of 20ms', async function () {
    this.timeout(20);
    await new Promise<void>((resolve) => (resume = resolve));
    await launch('recurse');
  });
  it('raised by the next, which hears nothing of the last', async function () {
    this.timeout(60_000);
    resume();
    await later(100);
    await launch();
  });
  it('of none', () => later(100)).timeout(0);
});

describe('a second chance', function () {
  this.retries(1);
  let hooks = 0;
  let runs = 0;
  beforeEach(() => expect(++hooks).toBeGreaterThan(1));
  it('covers the hooks', () => undefined);
  it("in WebdriverIO's style", () => expect(++runs).toBe(2), 1);
  it('does not hide a finding => [unmatched]', () => app.launch({ extras: { mode: 'get' } }));
});

describe('beforeEach', () => {
  let modes = ['recurse', 'get', 'exit', 'none'];
  let arrival: Promise<unknown>;
  beforeEach(async () => {
    const [mode] = modes;
    modes = modes.slice(1);
    await app.launch({ extras: { mode } });
    arrival = mode === 'none' ? backend.waitForRequest('GET /late') : Promise.resolve();
  });
  it('that crashes => The app crashed', () => undefined);
  it('that misses => [unmatched]', () => undefined);
  it('that exits => [app-exit]', () => undefined);
  it('leaves the next test sound, with work for it to await', () => Promise.all([launch('get'), arrival]));
});

describe('afterEach', () => {
  afterEach(async () => {
    await $('~Go').click();
    await app.idle().catch(() => undefined);
  });
  it('that crashes => The app crashed', () => app.launch({ extras: { tap: 'recurse' } }));
  it('that misses => [unmatched]', () => app.launch({ extras: { tap: 'get' } }));
  it('that throws => afterEach hook', () => undefined);
  it('leaves the next test sound', () => launch());
});

describe('a hook that runs out of time', () => {
  let runs = 0;
  beforeEach(function () {
    this.timeout(20);
    return ++runs === 1 ? new Promise(() => undefined) : undefined;
  });
  it('fails its test => Timeout of 20ms', () => undefined);
  it('and no other', () => undefined);
});

describe('a crash in the last test of a suite', () => {
  after(() => app.idle());
  it('fails that test => The app crashed', () => launch('recurse'));
});

describe('the suite after it', () => {
  before(() => launch());
  it('is sound', () => undefined);
});

describe('before that misses => [unmatched]', () => {
  before(() => app.launch({ extras: { mode: 'get' } }));
  it('does not run', () => undefined);
});

describe('before with no await => 0 such requests', () => {
  before(() => void expect(backend).toHaveReceived('GET /a', { wait: 0 }));
  describe('within', () => void it('does not run', () => undefined));
});

describe('after that crashes => The app crashed', () => {
  after(() => launch('recurse').catch(() => undefined));
  it('leaves its test sound', () => undefined);
});

describe('a function that a hook has replaced', () => {
  before(function () {
    this.test.parent.eachTest((test) => {
      const own = test.fn;
      test.fn = async function () {
        await Promise.allSettled([own.call(this)]);
        if (test.title.includes('=>')) await app.launch({ extras: { mode: 'get' } });
      };
    });
  });
  it('may catch what the first one throws', () => Promise.reject(new Error('caught')));
  it('is judged as any other => [unmatched]', () => undefined);
});

describe('a suite that its hook skips', () => {
  before(function () {
    this.skip();
  });
  it('is skipped', () => undefined);
});

describe('what a test leaves behind', () => {
  const gate = new EventTarget();
  const opened = () => new Promise((resolve) => gate.addEventListener('open', resolve));
  it('a timer (late => from a timer)', () =>
    void opened().then(() => setImmediate(() => expect('from a timer').toBe(''))));
  it('a claim (late => after it had ended)', () =>
    void opened().then(() => expect(backend).not.toHaveReceived('GET /a')));
  it('a command (late => after it had ended)', () => void opened().then(() => browser.back()));
  it('a dispatcher (late => [stub-error])', async () => {
    const left = new AbortController();
    backend.stub('GET /slow', () => (left.abort(), opened().then(() => Promise.reject(new Error('too late')))));
    await send('GET', '/slow', left.signal);
  });
  it('is not blamed on the test that it lands in', async () => {
    gate.dispatchEvent(new Event('open'));
    await launch();
  });
});
