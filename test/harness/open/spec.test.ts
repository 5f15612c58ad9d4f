import assert from 'node:assert/strict';
import { runInNewContext } from 'node:vm';
import { transformSync } from 'esbuild';
import fc from 'fast-check';
import { Recording, type Deed } from '../../../harness/open/recording.js';
import { writeSpec } from '../../../harness/open/spec.js';
import { Redactor } from '../../../server/record/redactor.js';

/** A recording, with an app whose requests and screen the test sets. */
function recorder() {
  const recording = new Recording();
  const app = { at: 0, requests: [], screen: '' };
  const timeline = () => ({ requests: [...app.requests], exchanges: [] }) as never;
  const now = () => ({ at: app.at, timeline: timeline(), screen: app.screen });
  const request = (fields = {}) => void app.requests.push({ endedAt: 1, events: [], arrivals: [], ...fields });
  const begin = (deed: Deed) => ((app.at += 2000), recording.add(deed, now()));
  const step = (deed: Deed, meanwhile = () => {}) => (begin(deed), meanwhile(), recording.settle(now()));
  const spec = (facts = {}) =>
    writeSpec(recording, {
      suite: 's',
      title: 't',
      keepsPauses: false,
      timeline: timeline(),
      findings: [],
      redactor: new Redactor(),
      ...facts,
    });
  const lines = (facts = {}) => spec(facts).steps.flatMap(({ source }) => source.split('\n'));
  step({ type: 'code', lines: ['await app.launch();'] });
  return { app, request, begin, step, spec, lines: (facts = {}) => lines(facts).slice(1) };
}
const tap: Deed = { type: 'code', lines: ['tap'], wantsIdle: true };
const typed = (text: string, isSecret = false): Deed => ({ type: 'typing', selector: '~A', text, isSecret });
const idle = 'await app.idle();';
const pause = 'await clock.runFor({ seconds: 2 });';

describe('a recorded spec', () => {
  it('leaves out a pause in which nothing happened, unless asked', () => {
    const { step, lines } = recorder();
    step(tap);
    assert.deepEqual(lines(), ['tap', idle]);
    assert.deepEqual(lines({ keepsPauses: true }), [pause, 'tap', idle]);
  });

  it('runs the clock where the app made a request or changed its screen by itself', () => {
    const { app, request, step, lines } = recorder();
    request();
    step(tap);
    app.screen = 'the splash has gone';
    step(tap);
    assert.deepEqual(lines(), [pause, 'tap', idle, pause, 'tap', idle]);
  });

  it('keeps the pauses in which a cache entry ran out', () => {
    const { request, step, lines } = recorder();
    step(tap, () => request({ url: '/a', cache: 'expired' }));
    assert.deepEqual(lines(), ['tap', idle], 'It was never fresh.');
    request({ url: '/a', arrivals: [{ response: { headers: { 'cache-control': 'max-age=1' } } }] });
    assert.deepEqual(lines(), [pause, 'tap', idle]);
  });

  it('does not wait for a step that the user did not wait for', () => {
    const { begin, step, lines } = recorder();
    begin(tap);
    step(tap);
    assert.deepEqual(lines(), ['tap', pause, 'tap', idle]);
  });

  it('joins the typing in one field, but for a part that the app sent', () => {
    const { request, step, lines } = recorder();
    step(typed('a'));
    step(typed('ab'), request);
    step(typed('abc'));
    assert.deepEqual(lines(), ["await $('~A').setValue('ab');", idle, "await $('~A').setValue('abc');"]);
  });

  it('reads each password from a variable, also once its field shows it', () => {
    const { step, spec } = recorder();
    for (const deed of [typed('wrong-one', true), tap, typed('right-one'), tap, typed('wrong-one', true)]) step(deed);
    const { source, variables } = spec();
    assert.deepEqual(variables, { APP_PASSWORD: 'wrong-one', APP_PASSWORD_2: 'right-one' });
    assert.doesNotMatch(source, /-one/);
  });

  it('names a handle only if it is used again, and each differently', () => {
    const { step, lines } = recorder();
    const fault = { type: 'fault', route: '*', reply: { status: 500 }, onTop: false };
    const changes = [
      { ...fault, id: 'a' },
      { ...fault, id: 'b', replaces: 'a' },
      { type: 'hold', id: 'c', match: 'GET /a' },
      { type: 'hold', id: 'd', match: 'GET /b' },
      { type: 'remove', id: 'd' },
      { type: 'remove', id: 'c' },
    ];
    for (const change of changes) step({ type: 'change', change } as Deed);
    assert.deepEqual(lines(), [
      "const fault = backend.intercept('*', { status: 500 });",
      'fault.remove();',
      "backend.intercept('*', { status: 500 });",
      "const hold = backend.hold('GET /a');",
      "const hold2 = backend.hold('GET /b');",
      'hold2.release();',
      'hold.release();',
    ]);
  });

  it('drives a stream by a handle that takes over its script before the app starts', () => {
    const { step, spec, lines } = recorder();
    const stream = { type: 'stream', kind: 'websocket', match: 'GET /live', script: { echo: true } };
    for (const played of [{ text: 'hi' }, { close: 4000 }, { fault: 'drop' }])
      step({ type: 'change', change: { ...stream, step: played } } as Deed);
    assert.deepEqual(lines(), ["socket.send('hi');", 'socket.close(4000);', 'socket.drop();']);
    assert.match(
      spec().source,
      /{\n +const socket = backend.webSocket\('GET \/live', { echo: true }\);\n\n +await app.launch/,
    );
  });

  it('allows each miss by its route, the many files of a folder at once, and a host that no route can name', () => {
    const { request, spec } = recorder();
    const paths = [
      'a.test/1',
      'a.test/2',
      'a.test/3',
      'a.test/i/1.png',
      'a.test/i/2.png',
      'a.test/i/3.png',
      'https//a.test/b',
    ];
    for (const [number, path] of paths.entries())
      request({ number, arrivals: [{ unmatched: 'x', request: { method: 'GET', url: `https://${path}` } }] });
    const { source } = spec({ findings: [{ rule: 'unmatched', level: 'fail', requests: [...paths.keys()] }] });
    assert.deepEqual(source.match(/(?<=allow\('unmatched', { ).*(?= })/g), [
      ...['1', '2', '3', 'i/*'].map((path) => `route: 'GET a.test/${path}'`),
      "host: 'https'",
    ]);
  });

  it('allows no finding but a miss, and says that it will fail', () => {
    const { source, notes } = recorder().spec({ findings: [{ rule: 'crash', level: 'fail', requests: [] }] });
    assert.doesNotMatch(source, /allow/);
    assert.match(notes[0], /^It will fail until what was found is put right: crash/);
  });

  it('keeps any text as text', async () => {
    const pieces = fc.constantFrom("'", '"', '`', '${process.exit()}', '\\', '\n', '\u2028', '*/', '\ud800', 'é', ');');
    const property = fc.asyncProperty(fc.string({ unit: pieces, maxLength: 30 }), async (text) => {
      const { step, spec } = recorder();
      step({ type: 'typing', selector: text, text, isSecret: false });
      const { code } = transformSync(spec({ title: text }).source.replace(/^import .*/, ''), { loader: 'ts' });
      const seen = [];
      let test: () => Promise<void>;
      const globals = {
        describe: (_, body) => body(),
        it: (title, body) => (seen.push(title), (test = body)),
        app: { launch() {} },
        $: (selector) => ({ setValue: (value) => seen.push(selector, value) }),
      };
      runInNewContext(code, globals);
      await test();
      assert.deepEqual(seen, [text, text, text]);
    });
    await fc.assert(property, { seed: 19, numRuns: 50 });
  });
});
