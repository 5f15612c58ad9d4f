// Run by verdicts.test.ts. A test whose title has an arrow must fail with the text after it, and any other must pass.
import { app, backend, clock } from 'backcourt/wdio';
import { later, launch, send } from './support.js';

const soon = { wait: 100 };

describe('a claim with no await', () => {
  it('that is a false negation => claims.spec.ts:10. Is an await missing?', async () => {
    await launch('get');
    expect(backend).not.toHaveReceived('GET /late');
  });
  it('that is still waiting => 0 such requests', () => void expect(backend).toHaveReceived('GET /nope', soon));
  it('in forEach => anything but', async () => {
    await launch('get');
    ['GET /late'].forEach(async (route) => await expect(backend).not.toHaveReceived(route));
  });
  it('behind an action with none => anything but', () =>
    void launch('get').then(() => expect(backend).not.toHaveReceived('GET /late')));
  it('twice => And also', () => ['GET /a', 'GET /b'].forEach((route) => expect(backend).toHaveReceived(route, soon)));
  it('about the screen => to exist', async () => {
    await launch();
    expect($('~Never')).toExist(soon);
  });
  it('that outlasts the test => had not finished', () => void expect($('~Never')).toExist({ wait: 60_000 }));
  it('that is malformed => Did you mean "times"', () => void expect(backend).toHaveReceived('GET /a', { time: 1 }));
  it('about a promise => Expected: 2', () => void expect(later(100).then(() => 1)).resolves.toBe(2));
  it('that holds', async () => {
    await launch('get');
    expect(backend).toHaveReceived('GET /late');
  });
  it('whose failure is awaited later', async () => {
    const claim = expect(backend).toHaveReceived('GET /nope', { wait: 0 });
    await launch();
    await expect(claim).rejects.toThrow('0 such requests');
  });
  it('that loses a race', async () => {
    await launch();
    await Promise.race([$('~Go').waitForExist(), $('~Never').waitForExist({ timeout: 60_000 })]);
  });
});

describe('other work with no await', () => {
  it('a launch before a negation => anything but', async () => {
    launch('get');
    await expect(backend).not.toHaveReceived('GET /late');
  });
  it('a tap before a count => 2 such requests', async () => {
    backend.stub('GET /late', {});
    await app.launch({ extras: { mode: 'get', tap: 'get' } });
    $('~Go').click();
    await expect(backend).toHaveReceived('GET /late', { times: 1 });
  });
  it('a claim in a dispatcher => 0 such requests', async () => {
    backend.stub('GET /a', () => (expect(backend).toHaveReceived('GET /nope', soon), {}));
    await send('GET', '/a');
  });
  it('a claim before a skip => 0 such requests', function () {
    expect(backend).toHaveReceived('GET /nope', soon);
    this.skip();
  });
  it('a rejection => boom', () => void Promise.reject(new Error('boom')));
  it('a rejection with no reason => not an Error', () => void Promise.reject(undefined));
  it('a launch that crashes => The app crashed', () => void launch('recurse'));
  it('a tap on nothing => ~Never', async () => {
    await launch();
    $('~Never').click();
  });
  it("the browser's wait => never so", () =>
    void browser.waitUntil(() => false, { timeout: 100, timeoutMsg: 'never so' }));
  it('a wait for a request => 0 of 1 requests', () => void backend.waitForRequest('GET /a', { timeoutMs: 100 }));
  it('a wait for a message => No message was left', () => void backend.webSocket('/a').next({ timeoutMs: 100 }));
  it('a wait for a stream => was reset or stopped', () => {
    expect(backend.eventStream('/a').connected).toBeTruthy();
    backend.reset();
  });
  it('a bad clock step => Did you mean "seconds"', () => void clock.advance({ second: 1 }));
  it('fixtures that are not there => nowhere.yaml', () => void backend.load('nowhere.yaml'));
});

describe('an error that is kept quiet', () => {
  it('a soft claim => 0 such requests', () => expect.soft(backend).toHaveReceived('GET /nope', soon));
  it('a soft claim about a value => Expected: 2', () => void expect.soft(1).toBe(2));
  it('too few assertions => Expected two assertions', () => {
    expect.assertions(2);
    expect(1).toBe(1);
  });
  it('no assertion => at least one assertion', () => expect.hasAssertions());
  it("a matcher's own name => named", () => Promise.reject(Object.assign(new Error('named'), { matcherName: 'toBe' })));
  it('a skip after it => Expected: 2', function () {
    expect.soft(1).toBe(2);
    this.skip();
  });
  it('a listener of the server => listener', async () => {
    backend.once('exchange', () => expect('listener').toBe('quiet'));
    await launch('get');
  });
});

describe('the app', () => {
  for (const [tap, call] of Object.entries({ exit: 'System.exit', halt: 'halt', killself: 'killProcess' })) {
    it(`that ends by ${tap} => ${call}`, async () => {
      await app.launch({ extras: { tap } });
      await $('~Go').click();
      await expect(backend).not.toHaveReceived('GET /late');
    });
  }
  it('that ends where a crash is allowed => app-exit', async () => {
    app.allow('crash');
    await launch('exit');
  });
  it('that is allowed to crash as it starts', async () => {
    app.allow('crash');
    await launch('recurse');
  });
  it('in a session that the test replaces', async () => {
    await launch();
    await browser.reloadSession();
    await launch('get');
    await expect(app).toHaveFetched('GET /late');
  });
  it('that is allowed to end', async () => {
    app.allow('app-exit');
    await launch('exit');
  });
  it('that the test stops', async () => {
    await launch();
    await browser.execute('mobile: shell', { command: 'am', args: ['force-stop', await browser.getCurrentPackage()] });
  });
});

describe('the server', () => {
  it('reset after a miss => [unmatched]', async () => {
    await app.launch({ extras: { mode: 'get' } });
    backend.reset();
    await expect(backend).not.toHaveReceived('GET /late');
  });
  it('with the same miss on a host that is not allowed => [unmatched]', async () => {
    app.allow('unmatched', { host: 'a.test' });
    for (const host of ['a', 'b']) await app.launch({ extras: { mode: 'get', url: `https://${host}.test/v1` } });
  });
  it('counts from a reset', async () => {
    await launch('get');
    backend.reset();
    await launch('get');
    await expect(backend).toHaveReceived('GET /late', { times: 1 });
  });
  it('with a check that fails in a dispatcher, where misses are allowed => [stub-error]', async () => {
    app.allow('unmatched');
    backend.stub('GET /late', ({ method }) => expect(method).toBe('POST'));
    await app.launch({ extras: { mode: 'get' } });
  });
  it('with a dispatcher that throws once its client has left => late boom', async () => {
    const left = new AbortController();
    backend.stub('GET /slow', async () => {
      left.abort();
      await later(200);
      throw new Error('late boom');
    });
    await send('GET', '/slow', left.signal);
  });
});

describe('a rule', () => {
  const pay = () => send('POST', '/pay');
  beforeEach(() => void backend.stub('POST /pay', { status: 500 }));
  it('that the journal supports => write-retried', async () => {
    await pay().then(pay);
    await expect(app).not.toHaveFinding('write-retried');
  });
  it('that lacks its evidence => silent-resend was not judged', async () => {
    await pay();
    await expect(app).not.toHaveFinding('silent-resend', soon);
  });
  it('with no request to judge => no request was seen', () => expect(app).not.toHaveFinding('never-arrived', soon));
  it('on a route where it has its evidence', async () => {
    await pay();
    await launch('get');
    await expect(app).not.toHaveFinding('never-arrived', { route: 'GET /late' });
  });
});

describe('an input', () => {
  it('of a launch => Did you mean "extras"', () => app.launch({ extra: { mode: 'recurse' } }));
  it('of a launch, as text => must be', () => app.launch('app://home'));
  it('of an allowance, as text => must be', () => app.allow('unmatched', 'GET /analytics'));
  it('of an allowance => Did you mean "host"', () => app.allow('unmatched', { hosts: 'a.test' }));
  it('of an allowance that was lost => "host" is undefined', () => app.allow('unmatched', { host: undefined }));
  it('of an allowance with no place => takes a rule', () => app.allow('unmatched', undefined));
  it('of a finding that has no route => on no route', () =>
    expect(app).not.toHaveFinding('crash', { route: 'GET /a' }));
  it('of a stay in the background => takes no argument', () => app.background({ seconds: 5 }));
  it('of a wait => Did you mean "timeoutMs"', () => backend.takeRequest({ timeout: 1 }));
  it('of a turn => is unknown', () => app.rotate('sideways'));
});
