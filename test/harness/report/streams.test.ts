import assert from 'node:assert/strict';
import { plainExchange } from '../../../common/exchange/json.js';
import { toStored } from '../../../harness/report/results/format.js';
import { describeTrace, traceJson } from '../../../harness/report/trace.js';
import { viewTest } from '../../../harness/report/view/test.js';
import { toHar } from '../../../server/fixtures/har/export.js';
import { told } from '../../support/story.js';
import { dropped, events, socket } from '../trace/stream-story.js';

const numbered = (count: number): string[] => Array.from({ length: count }, (_, n) => `m${n + 1}`);
const outputOf = (timeline) => ({ timeline, findings: [], notJudged: [], screen: [] });

describe('the views of a stream', () => {
  it('mask a secret in a message, in a close reason and in a binary message', () => {
    const secret = 'opensesame42';
    const timeline = told((s) =>
      socket(s, '/live', {
        said: [`42["auth",{"password":"${secret}"}]`, 'CONNECT\nlogin:me\npasscode:stomp-pass-9\n\n'],
        heard: ['again from-the-header-1'],
        end: { by: 'app', how: 'close', code: 4001, reason: secret },
        exchange: { headers: { authorization: 'Bearer from-the-header-1' } },
      }),
    );
    timeline.exchanges[0].stream.messages.push({ at: 0, from: 'app', base64: btoa(secret) });
    const stored = toStored({ title: 't', recording: timeline });
    for (const view of [
      JSON.stringify(stored),
      describeTrace(outputOf(timeline)),
      JSON.stringify(traceJson(outputOf(timeline), [])),
    ]) {
      assert.match(view, /again \[masked-\d\].*password.*binary/s);
      assert.doesNotMatch(view, new RegExp(`${secret}|${btoa(secret)}|from-the-header|stomp-pass`));
    }
  });

  it('keep the latest messages within their limits, and count the rest', () => {
    const [many] = told((s) => socket(s, '/live', { heard: numbered(1000), omitted: 5 })).exchanges;
    const { messages, earlier, omitted } = plainExchange(many, 2 ** 20).stream;
    assert.deepEqual([messages.length, messages.at(-1).text, earlier, omitted], [200, 'm1000', 800, 5]);
    assert.deepEqual(plainExchange(many, 0).stream.messages, []);

    const [large] = told((s) => socket(s, '/live', { heard: Array(50).fill('€'.repeat(1000)) })).exchanges;
    const kept = plainExchange(large, 800).stream.messages;
    assert.ok(kept.length < 10);
    assert.deepEqual([kept[0].text, kept[0].bytes, kept[0].cut], ['€'.repeat(33), 3000, true]);
  });

  it('in a trace tell both ends, what lies between, and the protocol', () => {
    const heard = [...numbered(99), 'a\n\x1b[2Jb'];
    const timeline = told((s) => events(s, '/e', { heard, omitted: 3, end: dropped, exchange: { protocol: 'h2' } }));
    const text = describeTrace(outputOf(timeline));
    assert.match(text, /GET \/e -> 200, HTTP\/2, event stream, 103 messages, dropped by the server\n/);
    assert.match(
      text,
      /sent m6\n.*\(88 messages not shown\)\n.*sent m95\n(.*\n){4}.*sent a\\n\\x1b\[2Jb\n.*\(3 later messages not kept\)/,
    );
    const [{ protocol, stream }] = traceJson(outputOf(timeline), []).requests;
    assert.deepEqual([protocol, stream.end, stream.messages.length], ['h2', dropped, 100]);
  });

  it('in a report give a row to a stream from before the test, and draw its quiet time short', () => {
    const earlierStreams = told((s) => socket(s, '/old', { said: ['late'] })).exchanges;
    const timeline = told((s) => socket(s, '/live').pass(60_000).step('tap'));
    const { view } = viewTest(toStored({ title: 't', recording: { ...timeline, earlierStreams } }));
    const rows = view.rows.flatMap((row) => (row.kind === 'request' ? row : []));
    assert.deepEqual(
      rows.map(({ number, url, lines: [{ app, server }] }) =>
        [number, url, ...[...app, ...server].map(({ text }) => text)].join(),
      ),
      ['2,/old,opened before this test,101,1 message,open', '1,/live,seen by the server only,101,0 messages,open'],
    );
    assert.equal(view.axis.gaps.length, 1);
  });

  it('in HAR are as Chrome writes them', () => {
    const { exchanges } = told((s) =>
      events(socket(s, '/live', { heard: ['hi'] }), '/e', {
        heard: ['a\nb'],
        omitted: 2,
        exchange: { protocol: 'h2' },
      }),
    );
    exchanges[0].stream.messages.push({ at: 1_000_500, from: 'app', base64: 'AAE=' });
    const [live, stream] = JSON.parse(JSON.stringify(toHar(exchanges))).log.entries;
    assert.deepEqual([live.request.url, live.response._error], ['wss://api.example.test/live', undefined]);
    assert.deepEqual(live._webSocketMessages, [
      { type: 'receive', time: 1000.002, opcode: 1, data: 'hi' },
      { type: 'send', time: 1000.5, opcode: 2, data: 'AAE=' },
    ]);
    const { httpVersion, content } = stream.response;
    assert.deepEqual([httpVersion, content.text], ['HTTP/2.0', 'data: a\ndata: b\n\n']);
    assert.match(content.comment, /did not keep 2 later messages/);
  });
});
