import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { applyMapping } from '../../../harness/instrument/mapping.js';
import { retraceEvent } from '../../../harness/mapping/events.js';
import { MappingFile } from '../../../harness/mapping/file.js';
import { retraceText } from '../../../harness/mapping/text.js';
import { toStored } from '../../../harness/report/results/format.js';
import { retraceTest } from '../../../harness/report/results/retrace.js';
import { Project } from '../../support/cli.js';
import { told } from '../../support/story.js';

const path = fileURLToPath(new URL('mapping.txt', import.meta.url));
const source = readFileSync(path, 'utf8');
const empty = 'com.example.Feed$EmptyException';
const fileOf = (content) => join(new Project({ 'mapping.txt': content }).folder, 'mapping.txt');

const texts = {
  'a range of lines': ['\tat a.a(SourceFile:2)', '\tat com.example.Feed.load(Feed.kt:11)'],
  'inlined code': [
    'E Tag: \tat a.a(r8-map-id-1234abc:5)',
    'E Tag: \tat com.example.PagesKt.count(Pages.kt:7)\nE Tag: \tat com.example.Feed.load(Feed.kt:14)',
  ],
  'a call on null that was inlined': [
    'java.lang.NullPointerException\n\tat a.a(:5)',
    'java.lang.NullPointerException\n\tat com.example.Feed.load(Feed.kt:14)',
  ],
  'a synthesized frame': ['\tat app//b.run(Unknown Source:1)', '\tat com.example.Feed.lambda$show$0(Feed.kt:30)'],
  'an outline': ['\tat c.a(SourceFile:2)\n\tat a.a(SourceFile:6)', '\tat com.example.Feed.load(Feed.kt:20)'],
  'an ambiguous frame': [
    '\tat com.example.a.a(Unknown Source)',
    '\tat com.example.Old.open(Old.java)\n\t<OR> at com.example.Old.shut(Old.java)',
  ],
  "ProGuard's lines": ['\tat com.example.a.b(SourceFile:42)', '\tat com.example.Old.save(Old.java:42)'],
  'a cause': ['Caused by: d: none\n\t... 3 more', `Caused by: ${empty}: none\n\t... 3 more`],
  'an exception within a message': ['Unable to start: d: none', `Unable to start: ${empty}: none`],
  'a cast': ['a cannot be cast to of', 'com.example.Feed cannot be cast to com.example.Word'],
  "nothing of Android's own": ['\tat android.os.Looper.loop(Looper.java:2)'],
  'no word that happens to be a class': ['of: a lack of a d'],
};

describe('a mapping', () => {
  const mapping = new MappingFile(path);
  after(() => mapping.close());

  for (const [title, [minified, original = minified]] of Object.entries(texts))
    it(`gives back ${title}`, () => assert.equal(retraceText(mapping, minified), original));

  it('reads the same with a byte order mark and CRLF, and when classes lie far apart', () => {
    const padded = source.replaceAll(/^(?=com)/gm, `# ${'é'.repeat(70)}\n`.repeat(3000));
    for (const content of [
      `\ufeff${source.replaceAll('\n', '\r\n')}`,
      `\ufeff${source.slice(source.indexOf('com.example'))}`,
      padded,
    ]) {
      const other = new MappingFile(fileOf(content));
      for (const [minified, original = minified] of Object.values(texts))
        assert.equal(retraceText(other, minified), original);
      other.close();
    }
  });

  it("names the classes in events, and leaves an error's kind", () => {
    const cases = [
      [{ type: 'request', kind: 'a' }, { kind: 'com.example.Feed' }],
      [{ type: 'failure', error: 'of: none' }, { error: 'com.example.Word: none' }],
      [{ type: 'parse', error: 'ParseError', exception: 'd' }, { exception: empty }],
      [{ type: 'deliver', error: 'd' }, { error: 'EmptyException' }],
      [
        { type: 'deliver', error: 'd', exception: 'd', stack: 'd\n\tat a.a(:1)' },
        { error: 'Feed$EmptyException', exception: empty, stack: `${empty}\n\tat com.example.Feed.load(Feed.kt:10)` },
      ],
      [{ type: 'exit', stack: '\tat a.a(:1)\n' }, { stack: '\tat com.example.Feed.load(Feed.kt:10)\n' }],
    ];
    for (const [event, changes] of cases) assert.deepEqual(retraceEvent(mapping, event), { ...event, ...changes });
  });

  it('is applied to a saved test once, and only to one of its own build', () => {
    const stack = 'd\n\tat com.example.Kept.show(SourceFile:2)';
    const timeline = told((s) => s.event('crash', { error: 'd', stack }));
    const saved = (build) =>
      toStored({ title: 'a', recording: { ...timeline, build }, error: { message: stack }, log: [stack.slice(2)] });
    const { recording, error, log } = retraceTest(mapping, saved({ mapIds: ['1234abc'], isRetraced: false }));
    const frame = '\tat com.example.Kept.show(Kept.java:6)';
    assert.deepEqual(
      [recording.events[0].stack, error.message, log],
      [`${empty}\n${frame}`, `${empty}\n${frame}`, [frame]],
    );
    const done = saved({ mapIds: ['1234abc'], isRetraced: true });
    assert.deepEqual(retraceTest(mapping, done), done);
    assert.throws(
      () => retraceTest(mapping, saved({ mapIds: ['fff'] })),
      /another build. Its id is 1234abc, and "a" ran on fff/,
    );
  });

  it('is refused for an app of another build, and doubted for one that R8 has not marked', () => {
    const clients = [{ client: 'okhttp', place: 'a' }];
    const warnings = [];
    const apply = (...mapIds) => applyMapping(mapping, 'app.apk', { mapIds, clients }, (line) => warnings.push(line));
    assert.throws(() => apply('fff'), /another build. Its id is 1234abc, and app.apk has fff/);
    assert.equal(apply('fff', '1234abc').clients[0].place, 'com.example.Feed');
    assert.deepEqual(warnings, []);
    apply();
    assert.match(warnings[0], /app.apk has no mark of R8/);
  });

  it('is refused when the file is something else', () => {
    assert.throws(() => new MappingFile('none.txt'), /none.txt: no such file/);
    assert.throws(() => new MappingFile('.'), /it is not a file/);
    assert.throws(() => new MappingFile(fileOf('')), /it names no class/);
    assert.throws(
      () => new MappingFile(fileOf('# Rules\n-keep class a')),
      /no mapping of R8 or ProGuard, since line 2/,
    );
    assert.throws(() => new MappingFile(fileOf(Buffer.from(`\ufeff${source}`, 'utf16le'))), /line 1 .* in UTF-8/);
  });
});
