import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { accept, readBaseline, standingOf } from '../../../harness/commands/audit/baseline.js';
import { planTrials } from '../../../harness/commands/audit/plan.js';
import { writeSpecs } from '../../../harness/commands/audit/reproduce.js';
import { describeSummary, summarise } from '../../../harness/commands/audit/summary.js';
import { distinctFindings, judgeRuns } from '../../../harness/commands/audit/verdict.js';
import { cleanUpAfterEach, folderWith } from '../../server/support.js';
import { told } from '../../support/story.js';
import { dropped, events, socket } from '../trace/stream-story.js';

const api = 'https://api.example.test';
const token = { headers: { authorization: 'Bearer old' } };
const okHttp = { client: 'okhttp', gives: ['attempts', 'cache', 'queueing', 'cancelling', 'bodies'] };
const pathOf = ({ url }) => url.replace(api, '');

const runOf = (tell) => ({ timeline: told(tell), views: [], done: [] });
const get = (story, path, more = {}) => story.request(`GET ${path}`).fetch(more).end();
const failOffline = (story, path, more = {}) =>
  story.request(`GET ${path}`, more).attempt().failed('java.io.IOException');
const crash = (story, { thread = 'main', site = 'Feed.show', text = '' } = {}) =>
  story.event('crash', { thread, error: 'NPE', stack: `java.lang.NullPointerException: ${text}\n\tat ${site}(A:1)` });

/** The launch asks for /a and /b, and a tap for /c. */
const clean = runOf((story) => {
  story.step('launch');
  get(story, '/a', token);
  get(story, '/b', token);
  get(story.step('tap'), '/c');
});

function under(fault: string, path: string, tell, from = clean) {
  const trial = planTrials(from.timeline, { faults: [fault] }).find(({ targets }) =>
    targets.map(pathOf).includes(path),
  );
  return { ...runOf(tell), trial, wasDisturbed: true };
}

function audit(...runs) {
  const judged = judgeRuns(runs, {});
  const summary = summarise(judged, {}, () => ({ accepted: false, counts: true }));
  const text = describeSummary(summary);
  const cells = (path: string) => new RegExp(`^GET ${path} +(.*)$`, 'm').exec(text)![1].split(/ +/).join(' ');
  const blamed = summary.findings.map(({ rule, fault, request, together }) =>
    [rule, fault ?? 'no fault', ...(request ? [request, ...together] : []).map(pathOf)].join(' '),
  );
  return { judged, text, cells, blamed };
}

const storm = under('expired-tokens', '/a', (story) => {
  for (const path of ['/a', '/b']) get(story, path, { ...token, status: 401, stub: 'expired token' });
  for (let count = 0; count < 2; count++)
    story.request('POST /token').fetch({ body: 'grant_type=refresh_token' }).end();
});

describe("the audit's plan", () => {
  const planOf = (tell, scope) =>
    planTrials(told(tell), scope).map(({ targets, action, idleTimeoutMs }) => ({
      paths: targets.map(pathOf).join(),
      action,
      idleTimeoutMs,
    }));

  it('expires the tokens before each action that sends one, and not for a sign-in', () => {
    const plan = planOf(
      (story) => {
        get(story.step('launch'), '/public');
        story.step('tap').request('POST /login').fetch(token).end();
        get(story, '/a', token);
        get(story.step('tap'), '/a', token);
        get(story, '/b', token);
      },
      { faults: ['expired-tokens'] },
    );
    assert.deepEqual(
      plan.map(({ action, paths }) => `${action} ${paths}`),
      ['1 /a', '2 /a,/b'],
    );
  });

  it('says that the fault is not applicable to a journey with no token', () => {
    assert.match(audit(runOf((story) => get(story, '/a'))).text, /^Not applicable: expired-tokens, since no request/m);
    assert.doesNotMatch(audit(clean).text, /Not applicable/);
  });

  it("has each URL of a call's attempts, and waits by that client's timeouts", () => {
    const plan = planOf(
      (story) => {
        const moved = story.request('GET /old', okHttp).fetch({ status: 302, timeoutMs: 30_000 }).retry('redirect');
        moved.attempt({ method: 'GET', url: `${api}/new` }).arrive({ url: `${api}/new` });
        story.request('GET /endless', { client: 'urlconnection' }).fetch({ timeoutMs: 0 });
        get(story, '/volley');
      },
      { faults: ['timeout'] },
    );
    assert.deepEqual(
      plan.map(({ paths, idleTimeoutMs }) => `${paths} ${idleTimeoutMs}`),
      ['/old 190000', '/new 190000', '/endless 70000', '/volley 47500'],
    );
  });
});

describe("the audit's blame", () => {
  it('puts a storm on the requests whose tokens expired', () => {
    const { blamed, cells } = audit(clean, storm);
    assert.deepEqual(blamed, ['refresh-storm expired-tokens /a /b']);
    assert.deepEqual([cells('/a'), cells('/b')], ['#1', '#1']);
  });

  const renewingTwice = (reply, next) =>
    under('expired-tokens', '/a', (story) => {
      for (const path of ['/a', '/b']) get(story, path, { ...token, status: 401, stub: 'expired token' });
      for (let count = 0; count < 2; count++) story.request('POST /v1/again').fetch(reply).end();
      if (next) get(story, '/a', { headers: { authorization: `Bearer ${next}` } });
    });

  it("knows an app's own refresh by the token that it hands out", () => {
    const { blamed } = audit(clean, renewingTwice({ reply: '{"jwt":"fresh"}' }, 'fresh'));
    assert.deepEqual(blamed, ['refresh-storm expired-tokens /a /b']);
  });

  it('calls no refused request ok while its refresh is not known, or has no stub', () => {
    assert.equal(audit(clean, renewingTwice({})).cells('/a'), 'n/j');
    const { cells, text } = audit(clean, renewingTwice({ status: 404, unmatched: 'No stub' }));
    assert.equal(cells('/a'), 'n/j');
    assert.match(text, /refresh-storm, since no stub answered what the app sent once its token had expired/);
  });

  it("tells another request's own flaw once, in no cell", () => {
    const reporting = (path) =>
      under('500', path, (story) => {
        get(story, path, { status: 500 });
        get(story, '/report', { status: 404, unmatched: 'No stub' });
      });
    const { blamed, cells, text } = audit(clean, reporting('/a'), reporting('/b'));
    assert.deepEqual(blamed, ['unmatched no fault /report']);
    assert.deepEqual([cells('/a'), cells('/b')], ['ok', 'ok']);
    assert.match(text, /\/report by no fault, but seen while GET \S+\/a met 500 and in 1 more run$/m);
  });

  it("knows the clean run's crash on another thread and in other words, and calls no such run ok", () => {
    const crashing = runOf((story) => (get(story, '/a'), crash(story, { thread: 'pool-1', text: 'id 1' })));
    const again = (more) => under('500', '/a', (story) => (get(story, '/a'), crash(story, more)), crashing);
    const same = audit(crashing, again({ thread: 'pool-2', text: 'id 2' }));
    assert.deepEqual([same.blamed, same.cells('/a')], [['crash no fault'], 'n/j']);
    const other = audit(crashing, again({ thread: 'pool-1', text: 'id 1', site: 'Errors.show' }));
    assert.deepEqual(other.blamed, ['crash no fault', 'crash 500 /a']);
  });

  it('keeps a crash that came before the fault, and blames no fault', () => {
    const early = { ...under('500', '/c', (story) => crash(story)), wasDisturbed: false };
    const { blamed, cells } = audit(clean, early);
    assert.deepEqual([blamed, cells('/c')], [['crash no fault'], '?']);
  });

  it('puts a crash in an outage on the request whose error was being handled', () => {
    const outage = under('offline-cold', '/a', (story) => {
      failOffline(story.step('offline'), '/a').end('NoConnectionError');
      failOffline(story, '/b').deliver('NoConnectionError');
      crash(story);
    });
    const { blamed, cells } = audit(clean, outage);
    assert.deepEqual([blamed, cells('/a'), cells('/b')], [['crash offline-cold /b'], 'n/j', '#1']);
  });

  it("puts an outage's spinner on the later request that leaves it by itself, or else on all that met it", () => {
    const views = [{ className: 'ProgressBar', id: 'wait', text: '' }];
    const outage = (...paths) => ({
      ...under('offline-cold', paths[0], (story) => {
        story.step('offline');
        for (const path of paths) failOffline(story, path).end('NoConnectionError');
      }),
      views,
    });
    assert.deepEqual(audit(clean, outage('/a', '/b')).blamed, ['spinner-stays offline-cold /a /b']);
    const { blamed, cells } = audit(clean, outage('/a', '/b', '/c'), outage('/c'));
    assert.deepEqual([blamed, cells('/a'), cells('/c')], [['spinner-stays offline-cold /c'], 'ok', '#1']);
  });

  it('does not call a request ok that something else answered ahead of the fault', () => {
    const served = under('500', '/a', (story) => get(story, '/a'));
    assert.equal(audit(clean, { ...served, wasDisturbed: false }).cells('/a'), '?');
  });
});

/** A run whose story goes on after the journey. */
function ranOn(journey, later, ms = 90_000) {
  const whole = runOf((story) => (journey(story), later(story.step('wait').pass(60_000))));
  return { ...whole, runOn: { ms, before: runOf(journey) } };
}

const pay = (story, status) =>
  story
    .request('POST /pay')
    .fetch({ status })
    .end(status === 500 ? 'ServerError' : undefined);
const paid = ranOn(
  (story) => pay(story, 200),
  () => {},
);
const paidAgain = {
  ...under('500', '/pay', () => {}, paid),
  ...ranOn(
    (story) => pay(story, 500),
    (story) => (pay(story, 500), story.pass(600_000)),
  ),
};

describe("the audit's look past the journey's end", () => {
  const journey = (story) => get(story, '/a');
  const flush = (story) => get(story, '/flush', { status: 404, unmatched: 'No stub' });
  async function counted(...runs) {
    const baseline = await readBaseline(undefined);
    const findings = distinctFindings(judgeRuns(runs, {}));
    return findings.map((finding) => `${finding.rule} ${standingOf(baseline, finding).counts}`);
  }

  it('counts what a fault brings about late', async () =>
    assert.deepEqual(await counted(paid, paidAgain), ['write-retried true']));

  it('does not count a late request with no stub, even where a fault drags the journey out to it', async () => {
    const flushing = ranOn(journey, flush);
    const slow = under('timeout', '/a', (story) => (journey(story), flush(story)), flushing);
    assert.deepEqual(await counted(flushing, slow), ['unmatched false']);
  });

  it('counts a late crash, unless such a request may have caused it', async () => {
    assert.deepEqual(await counted(ranOn(journey, crash)), ['crash true']);
    const afterFlush = ranOn(journey, (story) => (flush(story), crash(story)));
    assert.deepEqual(await counted(afterFlush), ['crash false', 'unmatched false']);
  });

  it("lets nothing that is not counted hide the like in a trial's journey", async () => {
    const busy = { ...ranOn(journey, () => {}), notIdle: 'Busy.' };
    const trial = { ...under('500', '/a', journey, busy), notIdle: 'Busy.' };
    assert.deepEqual(await counted(busy, trial), ['never-finished false', 'never-finished true']);
  });

  it('keeps a call that was stuck at the end of the journey, though time stopped in the middle of another', async () => {
    const run = ranOn(
      (story) => story.request('GET /stuck'),
      (story) => story.request('GET /poll').attempt().arrive({ status: 0, state: 'open' }),
    );
    run.timeline.endsAtRest = true;
    assert.deepEqual(audit(run).blamed, ['never-finished no fault /stuck']);
  });

  it('calls no request ok where time was stopped early', () => {
    const { cells, text } = audit(clean, { ...under('500', '/a', journey), timeGap: 'of a ticker' });
    assert.equal(cells('/a'), 'n/j');
    assert.match(text, /^Not judged: write-retried, endless-retry, no-back-off, since of a ticker\.$/m);
  });
});

describe("the audit's files", () => {
  cleanUpAfterEach();
  const [stormFinding] = distinctFindings(audit(clean, storm).judged);
  const baselineFile = (accepted = []) =>
    join(folderWith({ 'known.json': JSON.stringify({ v: 1, accepted }) }), 'known.json');

  it('count a fault that is newer than the baseline only when it is named, or once it has been accepted', async () => {
    const file = baselineFile();
    const old = await readBaseline(file);
    assert.deepEqual(standingOf(old, stormFinding), { accepted: false, counts: false });
    assert.equal(standingOf(old, { ...stormFinding, rule: 'refresh-deadlock' }, ['expired-tokens']).counts, true);
    assert.equal(standingOf(await readBaseline(undefined), stormFinding).counts, true);
    await accept(file, old, []);
    assert.equal(standingOf(await readBaseline(file), stormFinding).counts, true);
  });

  it('likewise leave a newer rule or client uncounted, and count the rest', async () => {
    const old = await readBaseline(baselineFile());
    const counts = (more) => standingOf(old, { ...stormFinding, seenUnder: [], ...more }).counts;
    assert.equal(counts({ rule: 'minified-model' }), false);
    assert.equal(counts({ rule: 'silent-resend', client: 'okhttp' }), false);
    assert.equal(counts({ rule: 'silent-resend', client: 'volley' }), true);
    assert.equal(counts({ rule: 'write-retried', client: 'okhttp' }), true);
  });

  it('likewise leave a late finding uncounted, until the baseline has been brought up to date', async () => {
    const file = baselineFile();
    const [late] = distinctFindings(audit(paid, paidAgain).judged);
    assert.equal(standingOf(await readBaseline(file), late).counts, false);
    await accept(file, await readBaseline(file), []);
    assert.equal(standingOf(await readBaseline(file), late).counts, true);
  });

  it('run time as the steps and the audit did, and take no such step for an action', async () => {
    const steps = [
      { type: 'run-for', ms: 900_000 },
      { type: 'tap', selector: '~Go' },
    ];
    const outage = {
      ...paidAgain,
      done: steps,
      trial: { ...paidAgain.trial, disturbance: { offline: 'cold' }, action: 1 },
    };
    const [{ file }] = await writeSpecs(folderWith({}), audit(paid, outage).judged, { launch: {} });
    const spec = readFileSync(file, 'utf8');
    assert.match(spec, /^import \{ app, clock \}/);
    assert.match(spec, /runFor\(\{ minutes: 15 \}\);\n.*idle.*\n.*goOffline.*\n.*click/);
    assert.match(spec, /runFor\(\{ seconds: 90 \}\);\n.*not\.toHaveFinding\('write-retried'\)/);
  });

  it('accept a finding under the request that the first release blamed', async () => {
    const run = under('500', '/a', (story) => (get(story, '/a'), get(story, '/report', { unmatched: 'No stub' })));
    const [finding] = distinctFindings(audit(clean, run).judged);
    const standing = async (path) => {
      const entry = { rule: 'unmatched', fault: '500', request: { method: 'GET', url: api + path } };
      return standingOf(await readBaseline(baselineFile([entry])), finding);
    };
    assert.deepEqual(await standing('/a'), { accepted: true, counts: false });
    assert.deepEqual(await standing('/b'), { accepted: false, counts: true });
  });

  it('reproduce an expiry at its action, or after as many tokens as came before that', async () => {
    const twice = runOf((story) => {
      get(story.step('launch'), '/first', token);
      get(story.step('tap'), '/a', token);
    });
    const late = { ...storm, trial: under('expired-tokens', '/a', () => {}, twice).trial };
    const { judged } = audit(twice, { ...late, done: [{ type: 'tap', selector: '~Go' }] });
    const written = async (source) => readFileSync((await writeSpecs(folderWith({}), judged, source))[0].file, 'utf8');
    assert.match(await written({ launch: {} }), /launch\(\);\n +backend\.expireTokens\(\);\n +await \$\('~Go'\)/);
    assert.match(await written({ spec: 'own.spec.ts' }), /backend\.expireTokens\(\{ after: 1 \}\);/);
  });
});

describe('an audit of streams', () => {
  const live = runOf((story) => {
    get(story.step('launch'), '/a');
    socket(story, '/live', { heard: ['hello'], said: ['join'] });
    events(story, '/events', { retryMs: 3000 });
  });
  const trialsOf = (path: string) =>
    planTrials(live.timeline, {}).filter(({ targets }) => targets.map(pathOf).includes(path));
  const faultsOf = (path: string) =>
    trialsOf(path)
      .map(({ fault }) => fault)
      .join(' ');

  it('drops each, and tries on them no fault of a body', () => {
    assert.equal(faultsOf('/live'), 'offline-cold offline-warm timeout close reset 401 429 500 503 html drop-stream');
    assert.match(faultsOf('/events'), /reset 401 .* 204 html drop-stream/);
    assert.doesNotMatch(faultsOf('/a'), /drop-stream/);
  });

  it("plays the server's greeting and its retry: on the first connection only", () => {
    const drop = { delayMs: 200, fault: 'drop' };
    const replies = (path: string) => trialsOf(path).find(({ fault }) => fault === 'drop-stream').disturbance.reply;
    assert.deepEqual(replies('/live'), [
      { webSocket: { steps: [{ text: 'hello' }, drop] } },
      { webSocket: { steps: [drop] } },
    ]);
    assert.deepEqual(replies('/events')[0], { eventStream: { steps: [{ retryMs: 3000 }, drop] } });
  });

  it('blames a loop on the drop, and not on the app for never being idle', () => {
    const looping = (story) => [1, 2, 3, 4].forEach(() => socket(story, '/live', { end: dropped }));
    const run = { ...under('drop-stream', '/live', looping, live), notIdle: 'The app is busy.' };
    assert.deepEqual(audit(live, run).blamed, ['reconnect-loop drop-stream /live']);
  });
});
