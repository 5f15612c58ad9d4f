import assert from 'node:assert/strict';
import { describeRequest } from '../../../harness/report/text.js';
import { describeTrace, traceJson } from '../../../harness/report/trace.js';
import { parseLogLine } from '../../../harness/trace/events.js';
import { told } from '../../support/story.js';

const summaries = (tell) =>
  traceJson({ timeline: told(tell), findings: [], screen: [] }).requests.map(
    ({ cache, attempts, arrivals, outcome, status }) => [cache, attempts, arrivals, outcome, status],
  );

describe('the timeline', () => {
  const cases = {
    'a miss': [(s) => s.request('GET /a').cache('miss').fetch().end(), ['miss', 1, 1, 'delivered', 200]],
    'a hit': [(s) => s.request('GET /a').cache('hit').end(), ['hit', 0, 0, 'delivered', null]],
    'a revalidation': [
      (s) => s.request('GET /a').cache('expired').fetch({ status: 304 }).cache('stored').end(),
      ['expired', 1, 1, 'delivered', 304],
    ],
    'a stale delivery whose refresh fails': [
      (s) => s.request('GET /a').cache('hit').cache('stale').deliver().fetch({ status: 500 }).end('ServerError'),
      ['stale', 1, 1, 'error', 500],
    ],
    'a twin': [(s) => s.request('GET /a').cache('miss').event('joined').end(), ['merged', 0, 0, 'delivered', null]],
    'a twin that had to fetch after all': [
      (s) => s.request('GET /a').cache('miss').event('joined').fetch().end(),
      ['miss', 1, 1, 'delivered', 200],
    ],
    'an entry that could not be parsed': [
      (s) => s.request('GET /a').cache('hit').cache('unreadable').fetch().end(),
      ['miss', 1, 1, 'delivered', 200],
    ],
    'a 401 and then a timeout': [
      (s) => s.request('POST /a').fetch({ status: 401 }).retry('auth').fetch({ status: 0 }).end('TimeoutError'),
      ['off', 2, 2, 'error', 401],
    ],
    'a resend below Volley': [
      (s) => s.request('POST /a').attempt().arrive({ status: 0 }).arrive().received(201).end(),
      ['off', 1, 2, 'delivered', 201],
    ],
    'a cancellation': [(s) => s.request('GET /a').cache('miss').cancelled(), ['miss', 0, 0, 'cancelled', null]],
    'a request in flight': [(s) => s.request('GET /a').cache('miss').attempt(), ['miss', 1, 0, 'pending', null]],
    'a stack that drops the tag': [
      (s) => s.request('GET /a').fetch({ tag: undefined }).end(),
      ['off', 1, 1, 'delivered', 200],
    ],
    "an app's own Network class": [
      (s) => s.request('GET /a').event('dispatch').arrive({ tag: undefined }).parse().end(),
      ['off', 1, 1, 'delivered', 200],
    ],
    'traffic beside Volley': [
      (s) => s.arrive('GET', 'https://img.example.test/1.png'),
      ['off', 0, 1, 'delivered', 200],
    ],
  };
  for (const [name, [tell, expected]] of Object.entries(cases)) {
    it(`sums up ${name}`, () => assert.deepEqual(summaries(tell), [expected]));
  }

  it('keeps equal requests in flight apart by their tags', () => {
    const { requests } = told((s) => {
      const [first, second] = [s.request('GET /a').attempt(), s.request('GET /a').attempt()];
      second.arrive({ status: 500 });
      first.arrive({ status: 200 });
    });
    assert.deepEqual(
      requests.map(({ arrivals }) => arrivals[0].response.status),
      [200, 500],
    );
  });

  it("prints each arrival under the app's attempt", () => {
    const [request] = told((s) =>
      s
        .request('GET /a?b=1')
        .cache('expired', { usableForMs: -1200 })
        .fetch({ replyHeaders: { 'cache-control': 'max-age=1' } })
        .end(),
    ).requests;
    assert.equal(
      describeRequest(request),
      [
        'Request 1: +0 ms app     added GET https://api.example.test/a?b=1',
        '           +1 ms app     cache expired: the entry had expired 1,200 ms earlier',
        '           +3 ms app     attempt 1, timeout 2,500 ms',
        '           +4 ms server  GET /a?b=1 -> 200, max-age=1',
        '           +5 ms app     received 200',
        '           +6 ms app     delivered the result on main',
      ].join('\n'),
    );
  });

  it("keeps an app's escape codes off the terminal", () => {
    const text = describeTrace({
      timeline: told((s) => s.event('log', { message: '\x1b[2Jgone' })),
      findings: [],
      notJudged: [],
      screen: [],
    });
    assert.match(text, /log: \\x1b\[2Jgone/);
  });
});

describe('a logcat line', () => {
  const json = '{"v":1,"run":"ab","seq":3,"at":1,"type":"start","thread":"main"}';

  it('gives its event', () => {
    assert.equal(parseLogLine(`12-25 10:00:00.000  4321  4321 I backcourt: ${json}`).seq, 3);
  });

  it('gives nothing when it was cut or has another tag', () => {
    assert.equal(parseLogLine(`12-25 10:00:00.000  4321  4321 I backcourt: ${json.slice(0, 40)}`), undefined);
    assert.equal(parseLogLine(`12-25 10:00:00.000  4321  4321 I Volley  : ${json}`), undefined);
  });
});
