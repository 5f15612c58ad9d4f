import assert from 'node:assert/strict';
import { join } from 'node:path';
import fc from 'fast-check';
import { compile } from 'json-p3';
import { errorsIn, loadFixtures } from '../../../server/fixtures/load.js';
import { readEntries } from '../../../server/formats/har/entries.js';
import { FixtureWriter } from '../../../server/formats/native/writer.js';
import { parseMappings } from '../../../server/formats/wiremock/document.js';
import { translateRegex } from '../../../server/formats/wiremock/java-regex.js';
import { compileJayway } from '../../../server/formats/wiremock/jayway.js';
import { readBody } from '../../../server/reply/body.js';
import { cleanUpAfterEach, folderWith } from '../support.js';

const seeded = (numRuns: number) => ({ seed: 7, numRuns });
const joined = (maxLength: number, ...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((all) => all.join(''));
const awkward = joined(
  8,
  '"',
  "'",
  '\\',
  '{',
  ']',
  '\n',
  '\r',
  ' ',
  '//',
  '/*',
  ': ',
  '#',
  'é',
  '1',
  'entries',
  '<<',
  '\t',
  '\0',
  '\u2028',
);
const json = fc.jsonValue({ maxDepth: 3, stringUnit: awkward }).map((value) => JSON.stringify({ value }));

describe('properties of the format readers', () => {
  cleanUpAfterEach();

  it('translates a pattern that Java and JavaScript share into one that accepts the same', () => {
    const patterns = joined(
      7,
      'a',
      'b',
      '.',
      '*',
      '+?',
      '|',
      '(',
      '(?:',
      '(?!',
      ')',
      '[ab]',
      '[^a]',
      '\\.',
      '\\d',
      '^',
      '$',
      '{2}',
    );
    fc.assert(
      fc.property(patterns, joined(4, 'a', 'b', '1', '.'), (pattern, text) => {
        let expected: RegExp;
        try {
          expected = new RegExp(`^(?:${pattern && new RegExp(pattern, 'u').source})$`, 'su');
        } catch {
          return;
        }
        if (!pattern.includes('*+') && !pattern.includes('}+') && !pattern.includes('?+')) {
          assert.equal(new RegExp(translateRegex(pattern).regex, 's').test(text), expected.test(text));
        }
      }),
      seeded(5000),
    );
  });

  it('takes any quoted text literally', () => {
    const literal = fc.string({ unit: 'binary' }).filter((text) => !text.includes('\\E'));
    fc.assert(
      fc.property(literal, (text) => new RegExp(translateRegex(`\\Q${text}\\E`).regex, 'su').test(text)),
      seeded(1000),
    );
  });

  it('finds with a Jayway path what RFC 9535 finds, where the two agree', () => {
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 3 },
        fc.nat(3),
        fc.array(tie('tree'), { maxLength: 3 }),
        fc.record({ a: tie('tree'), b: tie('tree') }),
      ),
    }));
    const paths = joined(3, '.a', "['b']", '[0]', '[-1]', '[*]', '..a', '[0:2]').map(
      (steps) => `$[?(@.a >= 1 || !@.b)]${steps}`,
    );
    fc.assert(
      fc.property(paths, fc.array(tree), (path, items) =>
        assert.deepEqual(
          compileJayway(path)(items),
          compile(path)
            .query(items as never)
            .values(),
        ),
      ),
      seeded(500),
    );
  });

  it('gives back the JSON of a mapping as it was written, whatever its strings hold', () => {
    fc.assert(
      fc.property(json, (text) =>
        assert.equal(parseMappings('a.json', `{ // it's\n 'body': ${text} }`).jsonAt(['body']), text),
      ),
      seeded(500),
    );
  });

  it('splits a HAR file into the entries that JSON.parse sees', () => {
    fc.assert(
      fc.property(fc.array(json, { maxLength: 4 }), json, (entries, extra) => {
        const text = `{"x":${extra},"log":{"pages":[${extra}],"entries":[${entries.join(',\n')}]}}`;
        const read = [...(readEntries(join(folderWith({ 'a.har': text }), 'a.har')) ?? [])];
        assert.deepEqual(
          read.map(({ value }) => value),
          JSON.parse(text).log.entries,
        );
      }),
      seeded(150),
    );
  });

  it('reports, and never throws on, a file of any format with one value replaced', async () => {
    const samples = [
      '{"request":{"method":"GET","urlPattern":"/a","headers":{"A":{"matches":"b"}},"bodyPatterns":[{"equalToJson":"1"}]},"response":{"status":200,"headers":{"B":"c"},"body":"{{now}}"}}',
      '[{"scope":"https://a.test","method":"GET","path":"/","body":"","rawHeaders":["A","b"],"reqheaders":{"a":"b"},"response":"x"}]',
      '{"log":{"entries":[{"request":{"method":"GET","url":"https://a.test/","postData":{"text":"a"}},"response":{"status":200,"headers":[{"name":"A","value":"b"}],"content":{"text":"x"}}}]}}',
    ];
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...samples),
        fc.nat(18),
        fc.oneof(awkward, fc.jsonValue({ maxDepth: 1 })),
        async (sample, at, value) => {
          let count = 0;
          const text = JSON.stringify(JSON.parse(sample), (_, original) => (count++ === at + 1 ? value : original));
          const { fixtures, problems } = await loadFixtures([join(folderWith({ 'a.json': text }), 'a.json')], 'base');
          assert.ok(fixtures.length + problems.length > 0);
        },
      ),
      seeded(200),
    );
  });

  it('writes any body so that it is read back as the same bytes', async () => {
    const bodies = fc.sample(
      fc.oneof(
        awkward,
        json,
        json.map((text) => `[${Array(20).fill(text)},1.50]`),
        fc.uint8Array(),
      ),
      seeded(300),
    );
    const folder = folderWith({});
    const stubs = bodies.map((body) => ({ request: 'GET /a', reply: { bytes: Buffer.from(body) } }));
    await new FixtureWriter(folder).write('all', { stubs });
    const { fixtures, problems } = await loadFixtures([folder], 'base');
    assert.deepEqual(errorsIn(problems), []);
    const read = fixtures[0].stubs.map(({ steps: [{ reply, folders = [] }] }) => readBody(reply, folders).bytes);
    assert.deepEqual(
      read,
      stubs.map(({ reply }) => reply.bytes),
    );
  });
});
