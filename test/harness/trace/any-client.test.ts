import assert from 'node:assert/strict';
import { summariseRequest } from '../../../harness/report/text.js';
import { findFindings, needOf, ruleNames, runRules } from '../../../harness/trace/findings.js';
import { needsClient } from '../../../harness/trace/rules/needs.js';
import { compileRoute } from '../../../server/match/route.js';
import { told } from '../../support/story.js';

const rulesIn = (tell, settings = {}) => findFindings(told(tell), settings, compileRoute).map(({ rule }) => rule);
const notJudgedIn = (tell, settings = {}) => runRules(told(tell), settings, compileRoute).notJudged;
const url = 'https://api.example.test/pay';
const post = (s, more = {}) => s.arrive('POST', url, { body: '5', ...more });
/** Far enough apart to be no burst. */
const twice =
  (first, second = first) =>
  (s) =>
    post(post(s, { status: 500, ...first }).pass(500), second);
const graphql = (query, operationName?) => ({ body: JSON.stringify({ query, operationName }) });
const form = (boundary) => ({
  headers: { 'content-type': `multipart/form-data; boundary=${boundary}` },
  body: `--${boundary}\r\n\r\n5\r\n--${boundary}--`,
});
const grant = (sent, issued) => ({
  body: `grant_type=refresh_token&refresh_token=${sent}`,
  reply: `{"refresh_token":"${issued}"}`,
});
const busy = { status: 429, replyHeaders: { 'retry-after': '2' } };

const cases = {
  'a write repeated after a 500': [twice({}), 'write-retried'],
  'after a reset': [twice({ status: 0, fault: 'reset' }, {}), 'write-retried'],
  'after a cut reply': [twice({ status: 200, fault: 'truncate' }, {}), 'write-retried'],
  'after a timeout that the server learns of late': [
    (s) => post(post(s, { status: 0, state: 'aborted', endedAt: s.now + 20 })),
    'write-retried',
  ],
  'with another write between': [(s) => post(post(post(s, { status: 500 }), { body: '6' }).pass(500)), 'write-retried'],
  'as a form with a new boundary': [twice(form('one'), form('two')), 'write-retried'],
  'with a new idempotency key': [
    twice({ headers: { 'idempotency-key': '1' } }, { headers: { 'idempotency-key': '2' } }),
    'write-retried',
  ],
  'a GraphQL mutation': [twice(graphql('# query\nmutation Pay($query: Int = {a: 1}) { pay }')), 'write-retried'],
  'a mutation chosen by name': [twice(graphql('query A { a } mutation B { b }', 'B')), 'write-retried'],
  'a search whose field is called query': [twice({ body: '{"query":"pay all"}' }), 'write-retried'],
  'after a tap that had a request of its own': [(s) => twice({})(post(s.step('tap')).step('tap')), 'write-retried'],
  'after a clock step': [(s) => post(post(s, { status: 500 }).step('clock')), 'write-retried'],
  'once the network is back': [(s) => post(post(s, { status: 0, state: 'aborted' }).step('online')), 'write-retried'],
  'with an empty idempotency key': [twice({ headers: { 'idempotency-key': '' } }), 'write-retried'],
  'a payment with a field called query': [twice({ body: '{"query":"{ a }","amount":5}' }), 'write-retried'],
  'a read repeated at once': [(s) => s.arrive('GET', url, { status: 503 }).arrive('GET', url), 'retry-burst'],
  'an ignored Retry-After': [twice(busy, {}), 'retry-burst'],
  'two OAuth refreshes at once': [(s) => post(post(s, grant('a', 'b')), grant('b', 'c')), 'refresh-storm'],
  'a refresh token sent again': [
    (s) => post(post(s, grant('a', 'b')).step('tap'), grant('a', 'c')),
    'refresh-token-reused',
  ],
  'a dispatcher that threw': [(s) => post(s, { status: 500, error: 'It failed.' }), 'stub-error'],
  'an app that exits': [(s) => s.event('exit', { call: 'System.exit(0)' }), 'app-exit'],
  'an app that is killed': [(s) => s.step('tap').event('exit'), 'app-exit'],

  'a second tap': [(s) => post(post(s, { status: 500 }).step('tap'))],
  'two taps ahead of both requests': [(s) => post(post(s.step('tap').step('tap'), { status: 500 }))],
  'a shared idempotency key': [twice({ headers: { 'idempotency-key': '1' } })],
  'a GraphQL query': [twice(graphql('fragment F on A { a } query Q($mutation: Int) { ...F }'))],
  'a GraphQL query in its short form': [twice(graphql('{ a(note: "mutation {") }'))],
  'a batch of queries': [twice({ body: '[{"query":"{ a }"},{"query":"query { b }"}]' })],
  'another body': [(s) => post(post(s, { status: 500 }), { body: '6' })],
  'a poll that works': [twice({ status: 200 })],
  'a replay after a 401': [twice({ status: 401 }, {})],
  'two reads side by side': [(s) => s.arrive('GET', url, { status: 503, endedAt: s.now + 50 }).arrive('GET', url)],
  'an honoured Retry-After': [(s) => post(post(s, busy).pass(2000))],
};

describe('the rules, for a client that only the server sees', () => {
  for (const [name, [tell, ...rules]] of Object.entries(cases))
    it(`find ${rules[0] ?? 'nothing'} in: ${name}`, () => assert.deepEqual(rulesIn(tell), rules));

  it('name those that lack their evidence, with the requests, unless they are off or allowed there', () => {
    const mixed = (s) => s.request('GET /feed').fetch().end() && post(s);
    const all = notJudgedIn(mixed);
    assert.deepEqual(
      all.map(({ rule }) => rule),
      ruleNames.filter((rule) => needsClient(needOf(rule))),
    );
    assert.deepEqual([all[0].rule, all[0].requests], ['never-arrived', [2]]);
    const settings = { rules: { 'pool-thrash': 'off' }, allow: [{ rule: 'never-arrived', route: 'POST /pay' }] };
    assert.equal(notJudgedIn(mixed, settings).length, all.length - 2);
    assert.deepEqual(
      notJudgedIn((s) => s.request('GET /feed').fetch().end()),
      [],
    );
  });

  it('leave the token rules unjudged when a repeated call may be a refresh that nobody has named', () => {
    const renewals = (s) => [1, 2].map(() => s.step('tap').request('POST /session/renew').fetch().end());
    assert.deepEqual(
      notJudgedIn(renewals).map(({ rule }) => rule),
      ['refresh-storm', 'refresh-token-reused'],
    );
    assert.deepEqual(notJudgedIn(renewals, { refreshRoute: 'POST /session/renew' }), []);
  });

  it('keep a threshold that is given as undefined', () =>
    assert.deepEqual(rulesIn(cases['a read repeated at once'][0], { minRetryGapMs: undefined }), ['retry-burst']));

  it('are told in words that claim no more than the server knows', () =>
    assert.equal(summariseRequest(told(post).requests[0]), `POST ${url}: seen by the server only, answered, 200`));
});
