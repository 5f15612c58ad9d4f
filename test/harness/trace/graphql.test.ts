import assert from 'node:assert/strict';
import { askedForDocumentStub } from '../../../common/graphql/replies.js';
import { standingOf } from '../../../harness/commands/audit/baseline.js';
import { planTrials } from '../../../harness/commands/audit/plan.js';
import { describeSummary, summarise } from '../../../harness/commands/audit/summary.js';
import { judgeRuns } from '../../../harness/commands/audit/verdict.js';
import { claimsOf } from '../../../harness/commands/init/first-spec.js';
import { Placeholders } from '../../../harness/commands/init/placeholders.js';
import { toStored } from '../../../harness/report/results/format.js';
import { viewTest } from '../../../harness/report/view/test.js';
import { findFindings } from '../../../harness/trace/findings.js';
import { isWrite } from '../../../harness/wdio/matchers/blame.js';
import { compileRoute } from '../../../server/match/route.js';
import { newRedactor } from '../../../server/record/index.js';
import { inUrl, notFound, pay, persisted, viewer } from '../../support/graphql.js';
import { told } from '../../support/story.js';
import { failure } from '../wdio/judged.js';
import { okhttp } from './okhttp-story.js';

const route = 'POST /graphql';
const sent = (fields, more = {}) => ({ body: typeof fields === 'string' ? fields : JSON.stringify(fields), ...more });
const run = (s, fields, more = {}) => (okhttp(s, route).fetch(sent(fields, more)).reply(more.status), s);
const get = (s, fields, more = {}) => (
  okhttp(s, `GET /graphql${inUrl(fields)}`)
    .fetch(more)
    .reply(more.status),
  s
);
const refused = { reply: JSON.stringify(notFound) };
const errors = { reply: '{"data":null,"errors":[{"message":"no"}]}' };
const hash = { operationName: 'Pay', variables: { id: 1 }, ...persisted() };
const whole = { ...hash, query: pay };
const handshake = (s, more = {}) => run(run(s, hash, refused), whole, more);
const inOneCall = (s) =>
  okhttp(s, route)
    .fetch(sent(hash, { ...refused, status: 500 }))
    .retry('interceptor')
    .fetch(sent(whole))
    .reply();
const longId = (digit) => JSON.stringify(whole).replace('"id":1', `"id":900719925474099${digit}`);
const times = (count, tell) => (s) => Array.from({ length: count }, () => tell(s).pass(1000));

const cases = {
  'a handshake': [handshake],
  'a handshake by an interceptor, after a 500': [inOneCall],
  'a mutation repeated by its hash alone': [(s) => run(handshake(s, { status: 500 }).pass(500), hash), 'write-retried'],
  'another long id': [(s) => run(run(s, longId(2), { status: 500 }).pass(500), longId(3))],
  'a mutation repeated after errors': [(s) => run(run(s, { query: pay }, errors), { query: pay }), 'write-retried'],
  'one repeated after errors with data': [
    times(2, (s) => run(s, { query: pay }, { reply: '{"data":{},"errors":[{}]}' })),
  ],
  'a refresh within a mutation': [
    (s) =>
      okhttp(s, route)
        .fetch(sent({ query: 'mutation Renew { a }' }, { status: 500 }))
        .retry('interceptor')
        .fetch(sent(whole))
        .reply(),
  ],
  'another query at once after a 500': [
    (s) => get(get(s, { query: viewer, variables: { id: 1 } }, { status: 500 }), { query: viewer }),
  ],
  'the same query at once': [(s) => get(get(s, { query: viewer }, { status: 500 }), { query: viewer }), 'retry-burst'],
  'a query that gets errors, each time after a handshake, at a fixed pace': [
    (s) => {
      const query = { ...persisted(), operationName: 'Viewer' };
      times(5, (s) => run(run(s, query, refused), { ...query, query: viewer }, errors))(s);
      s.pass(60_000);
    },
    'no-back-off',
  ],
  'a document that was asked for and sent': [
    (s) => run(run(s, hash, { ...refused, stub: askedForDocumentStub }), whole),
  ],
  'one that was never sent': [(s) => run(s, hash, { ...refused, stub: askedForDocumentStub }), 'unmatched'],
};

describe('GraphQL in a trace', () => {
  for (const [name, [tell, ...rules]] of Object.entries(cases)) {
    it(`shows ${rules[0] ?? 'nothing'} in ${name}`, () =>
      assert.deepEqual(
        findFindings(told(tell), {}, compileRoute).map(({ rule }) => rule),
        rules,
      ));
  }

  it('is a write by its kind, whatever its method', () => {
    const { exchanges } = told((s) => run(handshake(get(run(s, { query: viewer }), { query: pay })), hash));
    assert.deepEqual(exchanges.map(isWrite), [false, true, false, true, true]);
  });

  it('keeps its name in a saved timeline', () => {
    const recording = told((s) => get(run(s, { query: pay, variables: { a: 'a'.repeat(9000) } }), { query: viewer }));
    const { rows } = viewTest(toStored({ title: 'a', recording })).view;
    assert.deepEqual(
      rows.map(({ url }) => url),
      ['/graphql (Pay)', '/graphql (Viewer)'],
    );
  });
});

describe('a claim on a GraphQL operation', () => {
  const Pay = { graphql: 'Pay' };
  const Viewer = { graphql: 'Viewer' };
  const passes = async (name, args, tell, isNot = false) =>
    assert.equal(await failure(name, args, told(tell), { isNot }), undefined);
  const isNotJudged = async (name, args, tell) => {
    for (const isNot of [false, true]) assert.match(await failure(name, args, told(tell), { isNot }), /no verdict/);
  };

  it('counts a handshake once, and each operation of a batch', async () => {
    await passes('toHaveReceived', [Pay, { times: 1 }], handshake);
    await passes('toHaveReceived', [route, { times: 2 }], handshake);
    await passes('toHaveReceived', [Pay, { times: 1 }], (s) => run(s, hash, refused));
    await passes('toHaveRetried', [Pay], inOneCall, true);
    const batch = (s) => run(s, [whole, whole, { query: viewer }]);
    await passes('toHaveReceived', [Pay, { times: 2 }], batch);
    await passes('toHaveReceived', [{ graphql: ['Pay', 'Pay', 'Viewer'] }, { times: 1 }], batch);
    await passes('toHaveReceivedInOrder', [[Pay, Viewer]], batch);
  });

  it('counts one that is started on a WebSocket', async () => {
    const socket = (more) => (s) => {
      const text = JSON.stringify({ id: '1', type: 'subscribe', payload: { query: pay } });
      const stream = { kind: 'websocket', messages: [{ at: s.now + 50, from: 'app', text }], ...more };
      const headers = { upgrade: 'websocket' };
      run(s.arrive('GET', 'https://a.test/live', { status: 101, headers, stream }), { query: viewer });
    };
    await passes('toHaveReceived', [Pay, { times: 1 }], socket({}));
    await passes('toHaveReceivedInOrder', [['/live', Viewer, Pay]], socket({}));
    await isNotJudged('toHaveReceived', [{ graphql: 'Other' }], socket({ omitted: 1 }));
  });

  it("refuses a trace's label as a route, which would fit nothing", () => {
    assert.throws(() => compileRoute('POST /graphql (Pay)'), /write \{ graphql/);
  });

  it('is about the latest call that ran it', async () => {
    const both = (s) => run(handshake(s, { status: 500 }), { query: viewer });
    await passes('toHaveFailed', [Pay], both);
    await passes('toHaveDelivered', [{ route, graphql: 'Viewer' }], both);
    await passes('toHaveDispatchedInOrder', [[Pay, Viewer]], both);
    const cached = (s) =>
      okhttp(s, `GET /graphql${inUrl({ query: viewer })}`)
        .lookUp('hit')
        .reply();
    await passes('toHaveServedFromCache', [Viewer], cached);
  });

  it('is not judged where a body is cut, unknown or gives no name', async () => {
    await isNotJudged(
      'toHaveReceived',
      [Pay],
      (s) => (run(s, '{"quer').exchanges[0].request.bodyError = 'It was cut.'),
    );
    await isNotJudged('toHaveReceived', [Pay], (s) => run(s, persisted()));
    await isNotJudged('toHaveFailed', [Pay], (s) => okhttp(handshake(s), route).attempt().failed().thrown());
    await isNotJudged('toHaveDelivered', [Pay], (s) => run(s, hash, refused));
  });
});

describe('the commands, on GraphQL', () => {
  const runOf = (tell) => ({ timeline: told(tell), views: [], done: [] });
  const journey = (s, more = {}) => handshake(run(s.step('launch'), { query: viewer }, more), more);
  const clean = runOf(journey);

  it('init makes up a reply and a claim for each operation', async () => {
    const redactor = await newRedactor();
    const placeholders = new Placeholders(redactor);
    placeholders.revise(told((s) => journey(s, { unmatched: 'No stub.' })));
    const matches = ['Viewer', 'Pay'].map((graphql) => ({ route: 'POST api.example.test/graphql', graphql }));
    assert.deepEqual(
      placeholders.stubs(),
      matches.map((request) => ({ request, reply: { json: { data: {} } } })),
    );
    assert.deepEqual(claimsOf([clean, clean], redactor).slice(2), [
      "await expect(backend).toHaveReceived({ route: 'POST api.example.test/graphql', graphql: 'Pay' }, { times: 1 });",
      "await expect(app).toHaveDelivered({ route: 'POST api.example.test/graphql', graphql: 'Pay' });",
    ]);
  });

  it('audit blames the operation, and a baseline that names none accepts any', () => {
    const trials = planTrials(clean.timeline, { faults: ['graphql-errors'] });
    assert.deepEqual(
      trials.map(({ targets }) => targets[0].operation),
      ['Viewer', 'Pay'],
    );
    const runs = [(s) => journey(s), (s) => run(handshake(s, errors), whole, errors)].map((tell, index) => ({
      ...runOf(tell),
      trial: trials[index],
      wasDisturbed: true,
    }));
    const summary = summarise(judgeRuns([clean, ...runs], {}), {}, () => ({ accepted: false, counts: true }));
    assert.match(describeSummary(summary), /^POST \/graphql \(Viewer\) +ok\nPOST \/graphql \(Pay\) +#1$/m);
    const [finding] = summary.findings;
    const accepts = (operation) =>
      standingOf({ v: 1, accepted: [{ ...finding, request: { ...finding.request, operation } }] }, finding).accepted;
    assert.deepEqual([undefined, 'Pay', 'Viewer'].map(accepts), [true, true, false]);
  });

  it('audit calls no operation sound when a call that never arrived is to blame', () => {
    const [trial] = planTrials(clean.timeline, { faults: ['offline-cold'] });
    const offline = runOf((s) => {
      okhttp(s.step('offline').step('launch'), route).attempt().failed().thrown();
      s.event('crash', { error: 'NPE', stack: 'java.lang.NullPointerException' });
    });
    const judged = judgeRuns([clean, { ...offline, trial, wasDisturbed: true }], {});
    const { requests } = summarise(judged, {}, () => ({ accepted: false, counts: true }));
    assert.deepEqual(
      requests.map(({ faults }) => faults['offline-cold']),
      [['crash'], ['crash']],
    );
  });
});
