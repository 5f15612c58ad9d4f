import type { Ask } from './client.js';

/** A request is `/url`, `METHOD /url`, or its parts. `@` stands for the case's own path. */
type Sent = string | Partial<Ask>;

interface MatchCase {
  request: object;
  hits: Sent[];
  misses: Sent[];
}

const post = (body: string | Buffer, type = 'application/json') => ({
  method: 'POST',
  body,
  headers: { 'Content-Type': type },
});
const form = (body: string) => post(body, 'application/x-www-form-urlencoded');
const header = (value: string | string[]) => ({ headers: { 'X-Tag': value } });
const cookie = (value: string) => ({ headers: { Cookie: value } });
const parts = (...named: [string, string][]) =>
  post(
    `${named.map(([name, text]) => `--b\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${text}\r\n`).join('')}--b--\r\n`,
    'multipart/form-data; boundary=b',
  );
const onBody = (matcher: object, hits: string[], misses: string[]): MatchCase => ({
  request: { bodyPatterns: [matcher] },
  hits: hits.map((body) => post(body)),
  misses: misses.map((body) => post(body)),
});
const onQuery = (matcher: object, hits: string[], misses: string[]): MatchCase => ({
  request: { queryParameters: { q: matcher } },
  hits: hits.map((query) => `@?${query}`),
  misses: misses.map((query) => `@?${query}`),
});
const regex = (matches: string, hits: string[], misses: string[]) => onBody({ matches }, hits, misses);
const jsonPath = (matchesJsonPath: unknown, hits: string[], misses: string[]) =>
  onBody({ matchesJsonPath }, hits, misses);

// prettier-ignore
export const matchCases: Record<string, MatchCase> = {
  'method': { request: { method: 'GET' }, hits: ['@', '@?a=1'], misses: ['HEAD @', 'POST @', '@/', '@/x'] },
  'any method': { request: { method: 'ANY' }, hits: ['DELETE @', 'PATCH @'], misses: ['@x'] },
  'url': { request: { url: '@?a=1&b=%20' }, hits: ['@?a=1&b=%20'], misses: ['@?b=%20&a=1', '@?a=1&b=+', '@?a=1', '@'] },
  'urlPath as sent': { request: { urlPath: '@/a:b*/x' }, hits: ['@/a:b*/x'], misses: ['@/a:bc/x', '@/a:b*/%78', '@/a:b*/x/'] },
  'urlPattern': { request: { urlPattern: '@/[A-z]+($|\\?.*)' }, hits: ['@/a_b', '@/a?x'], misses: ['@/1', '@/a/'] },
  'a bare ? in urlPattern': { request: { urlPattern: '@/ab?c=1' }, hits: ['@/ac=1'], misses: ['@/ab?c=1'] },
  'urlPathPattern': { request: { urlPathPattern: '^@/(?!me)\\w+$' }, hits: ['@/you?x=/'], misses: ['@/me', '@/a/b'] },
  'urlPathTemplate': {
    request: { urlPathTemplate: '@/{id}/x/**', pathParameters: { id: { matches: '\\d+' } } },
    hits: ['@/12/x/a/b', '@/1/x/a?b'], misses: ['@/a/x/b', '@/1/2/x/b', '@/1/y/b'],
  },
  'equalTo': onQuery({ equalTo: 'a b&c' }, ['q=a+b%26c', 'q=x&q=a%20b%26c'], ['q=a+b', 'q=A+b%26c', 'r=1']),
  'caseInsensitive': onQuery({ equalTo: 'Ab', caseInsensitive: true }, ['q=aB'], ['q=abc']),
  'contains': onQuery({ contains: 'b' }, ['q=abc'], ['q=ac', 'r=b']),
  'present, maybe empty': onQuery({ matches: '(.*)' }, ['q=', 'q', 'q=1'], ['r=1']),
  'doesNotContain': onQuery({ doesNotContain: 'b' }, ['q=a', 'r=b'], ['q=abc']),
  'doesNotMatch': onQuery({ doesNotMatch: 'a+' }, ['q=ab', 'r=1', 'q=a&q=b'], ['q=aa']),
  'not': onQuery({ not: { equalTo: 'a' } }, ['q=b', 'r=1'], ['q=a']),
  'absent': onQuery({ absent: true }, ['r=1'], ['q=', 'q=1']),
  'absent: false': onQuery({ absent: false }, ['r=1'], ['q=1']),
  'and': onQuery({ and: [{ contains: 'a' }, { contains: 'b' }] }, ['q=ba'], ['q=a', 'q=a&q=b']),
  'or': onQuery({ or: [{ equalTo: 'a' }, { absent: true }] }, ['q=a', 'r=1'], ['q=b']),
  'anything': onQuery({ anything: 'anything' }, ['q=a', 'r=1'], []),
  'the first operator': onQuery({ contains: 'a', equalTo: 'zzz' }, ['q=ab'], ['q=zzz']),
  'includes': onQuery({ includes: [{ equalTo: '1' }, { equalTo: '2' }] }, ['q=2&q=3&q=1'], ['q=1', 'r=1']),
  'hasExactly': onQuery({ hasExactly: [{ equalTo: '1' }, { equalTo: '2' }] }, ['q=2&q=1'], ['q=1&q=2&q=3', 'q=1&q=1']),
  'headers': { request: { headers: { 'x-TAG': { equalTo: 'a' } } }, hits: [header('a'), header(['b', 'a'])], misses: [header('A'), header('b, a'), '@'] },
  'cookies': { request: { cookies: { s: { equalTo: '1' } } }, hits: [cookie('t=2; s=1')], misses: [cookie('s=12'), cookie('t=1'), '@'] },
  'basicAuth': {
    request: { basicAuthCredentials: { username: 'reader', password: 'pw' } },
    hits: ['Basic', 'bASIC'].map((word) => ({ headers: { Authorization: `${word} cmVhZGVyOnB3` } })),
    misses: [{ headers: { Authorization: 'Basic CMVhZGVyOnB3' } }, '@'],
  },
  'host': { request: { host: { equalTo: 'mock.test' }, scheme: 'http' }, hits: ['@'], misses: [{ headers: { Host: 'other.test' } }] },
  'port': { request: { port: 81 }, hits: [{ headers: { Host: 'mock.test:81' } }], misses: [{ headers: { Host: 'mock.test:82' } }] },
  'clientIp': { request: { clientIp: { matches: '127\\..*' } }, hits: ['@'], misses: [] },
  'another clientIp': { request: { clientIp: { equalTo: '192.0.2.1' } }, hits: [], misses: ['@'] },
  'formParameters': { request: { formParameters: { a: { equalTo: 'x y' } } }, hits: [form('b=1&a=x+y')], misses: [form('a=x')] },
  'a form stays encoded': { request: { bodyPatterns: [{ contains: 'a=x%40' }, { contains: 'b=' }] }, hits: [form('a=x%40&b=')], misses: [form('a=x@&b='), form('a=x%40')] },
  'an empty body is absent': onBody({ absent: true }, [''], ['x']),
  'binaryEqualTo': { request: { bodyPatterns: [{ binaryEqualTo: 'AP8=' }] }, hits: [post(Buffer.of(0, 255))], misses: [post(Buffer.of(0, 254))] },
  'any part': {
    request: { multipartPatterns: [{ name: 'unused', headers: { 'Content-Disposition': { contains: 'name="a"' } }, bodyPatterns: [{ equalTo: '1' }] }] },
    hits: [parts(['b', '2'], ['a', '1'])], misses: [parts(['a', '2'], ['b', '1']), post('1')],
  },
  'all parts': { request: { multipartPatterns: [{ matchingType: 'ALL', bodyPatterns: [{ contains: '1' }] }] }, hits: [parts(['a', '1'], ['b', '12'])], misses: [parts(['a', '1'], ['b', '2'])] },
  'equalToJson': onBody({ equalToJson: '{"a":1,"b":[1,2]}' }, ['{ "b":[1,2], "a":1 }'], ['{"a":1,"b":[2,1]}', '{"a":1,"b":[1,2],"c":0}', '{"a":"1","b":[1,2]}', 'no', '']),
  'ignoreArrayOrder': onBody({ equalToJson: { a: [[1, 2], 3] }, ignoreArrayOrder: true }, ['{"a":[3,[2,1]]}'], ['{"a":[3,[2,1],4]}']),
  'ignoreExtraElements': onBody({ equalToJson: { a: { b: [1] } }, ignoreExtraElements: true }, ['{"a":{"b":[1,2],"c":1},"d":1}'], ['{"a":{"b":[2,1]}}', '{"a":{}}']),
  'placeholders': onBody(
    { equalToJson: { s: '${json-unit.any-string}', n: '${json-unit.any-number}', i: '${json-unit.ignore}', e: '${json-unit.ignore-element}', r: '${json-unit.regex}\\p{Upper}+' } },
    ['{"s":"","n":1.5,"i":null,"r":"AB"}', '{"s":"","n":1,"i":[],"e":1,"r":"A"}'], ['{"s":1,"n":1,"i":1,"r":"A"}', '{"s":"","n":1,"r":"A"}', '{"s":"","n":1,"i":1,"r":"Ab"}'],
  ),
  'a plain JSONPath': jsonPath('$.a.b-c', ['{"a":{"b-c":false}}', '{"a":{"b-c":""}}'], ['{"a":{"b-c":null}}', '{"a":1}', 'no', '']),
  'a filter on the root object': jsonPath("$[?(@.a == 'x\\u0026y')]", ['{"a":"x&y"}', '[{"a":"x&y"}]'], ['{"b":{"a":"x&y"}}', '{"a":"x"}']),
  'a filter with a pattern': jsonPath('$.[?(@.a =~ /\\[\\"x.*/i)]', ['{"a":"[\\"Xy"}'], ['{"a":" [\\"x"}', '{}']),
  'a filter with logic': jsonPath("$.l[?(@.n > 1 && (@.t in ['a','b'] || !@.t))].n", ['{"l":[{"n":2,"t":"b"}]}', '{"l":[{"n":2}]}'], ['{"l":[{"n":1,"t":"a"},{"n":2,"t":"c"}]}']),
  'a filter on a size': jsonPath('$[?(@.l.size() == 2)]', ['{"l":[1,2]}'], ['{"l":[1]}', '{}']),
  'a filter on a number as text': jsonPath("$[?(@.n == '1')]", ['{"n":"1"}', '{"n":1}'], ['{"n":2}']),
  'a deep scan': jsonPath({ expression: '$..id', equalTo: '2' }, ['{"a":[{"id":1},{"id":2}]}'], ['{"id":1}', '{}']),
  'a JSONPath with a matcher': jsonPath({ expression: "$['a b'][-1]", contains: 'x' }, ['{"a b":[1,"axb"]}'], ['{"a b":["x",1]}', '{}']),
  'a JSONPath to an object': jsonPath({ expression: '$.a', equalToJson: '{"b":1}' }, ['{"a":{"b":1}}'], ['{"a":{"b":2}}']),
  'a JSONPath to a list': jsonPath({ expression: '$.a', equalToJson: '[1,2]' }, ['{"a":[1,2]}'], ['{"a":[1]}']),
  'a JSONPath to nothing': jsonPath({ expression: '$.a', absent: true }, ['{"b":1}', '{"a":null}'], ['{"a":1}']),
  'a dot takes a line break': regex('a.b', ['a\nb'], ['a\nbc', 'a\nb\n']),
  'needless escapes': regex('\\-\\"\\:\\{x}]', ['-":{x}]'], ['-']),
  'inline flags': regex('(?i)ab|c', ['AB', 'C'], ['abc']),
  'possessive and atomic': regex('a*+a|(?>b|bc)d', ['bd'], ['aa', 'bcd']),
  'quoted text': regex('\\Qa.*\\E+', ['a.**'], ['ab']),
  'POSIX classes': regex('\\p{Alpha}[\\p{Digit}\\p{Punct}]\\P{Lower}', ['a1B', 'a]1'], ['é1B', 'a1b']),
  'Unicode classes': regex('\\p{L}+\\-', ['éß-'], ['1-']),
  'class intersection': regex('[a-z&&[^b]][]a][^a[b]]', ['a]c', 'cax'], ['b]c', 'aab']),
  'anchors and spaces': regex('\\Aa\\h\\s\\Rb$\\n\\z', ['a\u00a0 \r\nb\n'], ['a \u00a0\nb\n', 'a  \nb']),
};

const template = (body: string) => ({ body, transformers: ['response-template'] });
const fixed = "(parseDate '2024-01-31T22:30:05.250Z')";

/** A response, the request that asks for it, and the body that comes. */
// prettier-ignore
export const replyCases: Record<string, [response: object, sent: Sent, body: string]> = {
  'no body': [{ status: '201', statusMessage: 'Made', headers: { Vary: ['A', 'B'] } }, '@', ''],
  'text': [{ body: 'héllo' }, '@', 'héllo'],
  'jsonBody': [{ jsonBody: { b: [1, null], a: 'é' } }, '@', '{"b":[1,null],"a":"é"}'],
  'long JSON': [{ jsonBody: { items: Array(40).fill({ a: 'b c' }) } }, '@', JSON.stringify({ items: Array(40).fill({ a: 'b c' }) })],
  'base64Body': [{ base64Body: 'aGk=', headers: { 'Content-Type': 'image/png' } }, '@', 'hi'],
  'several bodies': [{ body: 'text', jsonBody: {}, base64Body: 'aGk=' }, '@', 'text'],
  'a body file': [{ bodyFileName: 'deep/plain.json' }, '@', '{"a":1.50}'],
  'a templated file': [{ bodyFileName: 'hello.txt' }, '@?who=you', 'hello you'],
  'a file left as it is': [{ bodyFileName: 'hello.txt', transformerParameters: { disableBodyFileTemplating: true } }, '@', 'hello {{request.query.who}}'],
  'a templated file name': [{ bodyFileName: 'deep/../deep/{{request.query.f}}.json' }, '@?f=plain', '{"a":1.50}'],
  'a recorded Transfer-Encoding': [{ body: 'abc', headers: { 'Transfer-Encoding': 'chunked' } }, '@', 'abc'],
  'dribble and delay': [{ body: 'abcde', fixedDelayMilliseconds: 1, delayDistribution: { type: 'lognormal', median: 1, sigma: 0.1 }, chunkedDribbleDelay: { numberOfChunks: 2, totalDuration: 2 } }, '@', 'abcde'],
  'templated keys and headers': [{ jsonBody: { '{{request.method}}': '{{request.requestLine.baseUrl}}' }, headers: { Link: '<{{request.requestLine.query.a}}>' } }, '@?a=1', '{"GET":"http://mock.test"}'],
  'the URL model': [template('{{request.path.[1]}} {{request.pathSegments.[0]}} {{request.query.a}} {{request.query.a.1}} {{request.query.a.last}} {{request.scheme}} {{request.host}} {{request.port}}{{request.port}}'), '@?a=%3C&a=2', '@1 reply < 2 2 http mock.test 8080'],
  'headers and cookies': [template('{{request.headers.x-tag}} {{request.headers.[X-Tag].[1]}} {{request.cookies.s}} {{request.headers.none}}.'), { headers: { 'X-Tag': ['a', 'b'], Cookie: 's=1' } }, 'a b 1 .'],
  'jsonPath': [template("{{jsonPath request.body '$.a'}} {{jsonPath request.body '$.z' default='d'}}{{jsonPath request.body '$.z'}} {{#each (jsonPath request.body '$.l') as |x|}}{{x.n}},{{/each}}"), post('{"a":"x","l":[{"n":1},{"n":2}]}'), 'x d 1,2,'],
  'assign': [template(`{{#assign 'f'}} yyyy {{/assign}}{{f}} {{date ${fixed} format=f timezone='UTC'}} {{unset}}{{date ${fixed} format=unset}}`), '@', 'yyyy 2024 2024-01-31T22:30:05Z'],
  'date offsets': [template(`{{date ${fixed} offset='1 months'}} {{date ${fixed} offset='-3 days' format='unix'}} {{date ${fixed} format='epoch'}} {{now timezone='Asia/Tokyo' format='XXX Z'}} {{now timezone='GMT' format='z'}}`), '@', '2024-02-29T22:30:05Z 1706481005 1706740205250 +09:00 +0900 GMT'],
  'date patterns': [template(`{{date ${fixed} timezone='UTC' format="EEE, dd MMM yyyy HH:mm:ss z|yy-M-d'T'h a.SSSZ XXX MMMM"}}`), '@', 'Wed, 31 Jan 2024 22:30:05 UTC|24-1-31T10 PM.250+0000 Z January'],
  'text helpers': [template("{{base64 'hi'}} {{base64 'aGk=' decode=true}} {{urlEncode 'a b&'}} {{trim ' a '}} {{upper 'a'}} {{capitalize 'a b'}} {{replace 'aba' 'a' 'c'}} {{regexExtract 'ab12' '\\d+'}} {{size 'abc'}} {{math 7 '*' 2}}"), '@', 'aGk= hi a+b%26 a A A B cbc 12 3 14'],
  'blocks': [template("{{#each (range 1 3)}}{{this}}{{#unless @last}},{{/unless}}{{/each}}\n{{#eq request.scheme 'http'}}\nyes{{else}}no{{/eq}} {{#if (gt 2 1)}}gt{{/if}} {{#contains 'abc' 'z'}}z{{/contains}}"), '@', '1,2,3\n\nyes gt '],
  'formData and parseJson': [template("{{formData request.body 'f' urlDecode=true}}{{f.a}} {{#parseJson 'j'}}{\"k\":\"v\"} {{/parseJson}}{{j.k}}"), form('a=x%40y'), 'x@y v'],
  'parameters': [{ ...template('{{parameters.size}}'), transformerParameters: { size: 3 } }, '@', '3'],
};

export function toAsk(sent: Sent, path: string): Ask {
  const [url, method] = typeof sent === 'string' ? sent.split(' ').reverse() : [];
  return { method, url: (url ?? '@').replace('@', path), ...(typeof sent === 'object' && sent) };
}

export const pathOf = (cases: object, name: string) =>
  `/${cases === matchCases ? 'match' : 'reply'}/${Object.keys(cases).indexOf(name)}`;

const step = (state: string | undefined, next: string | undefined, body: string) => ({
  ...{ scenarioName: 'door', requiredScenarioState: state, newScenarioState: next },
  ...{ request: { urlPath: '/door' }, response: { body } },
});

export const mappings = [
  ...Object.entries(matchCases).map(([name, { request }]) => {
    const [path, text] = [pathOf(matchCases, name), JSON.stringify(request)];
    const own = /^\{"url/.test(text) ? JSON.parse(text.replace('@', path)) : { urlPath: path, ...request };
    return { request: own, response: { body: name } };
  }),
  ...Object.entries(replyCases).map(([name, [response]]) => ({
    request: { urlPath: pathOf(replyCases, name) },
    response,
  })),
  ...['CONNECTION_RESET_BY_PEER', 'EMPTY_RESPONSE', 'RANDOM_DATA_THEN_CLOSE'].map((fault) => ({
    request: { url: `/${fault}` },
    response: { fault },
  })),
  { request: { url: '/missing-file' }, response: { bodyFileName: 'gone.json' } },
  { request: { url: '/rank/exact' }, response: { body: 'specific, but older' } },
  { request: { url: '/rank/first' }, response: { body: 'priority' }, priority: 1 },
  { request: { urlPattern: '/rank/.*' }, response: { body: 'newest' } },
  step('Started', 'start', 'one'),
  step('start', 'open', 'two'),
  step('open', undefined, 'three'),
];

/** The files of a WireMock root with every case. */
export const rootFiles = {
  'mappings/cases.json': JSON.stringify({ mappings }, null, 2),
  'mappings/loose/syntax.json': `{ // a comment
    'request': { "url": "/syntax", "headers": { "A": { "equalTo": "1", "equalTo": 'it\\'s "2"' } } },
    "response": { "jsonBody": { "b": 1, /* between */ "123": 12345678901234567890, "a": "//" } } }`,
  '__files/deep/plain.json': '{"a":1.50}',
  '__files/hello.txt': 'hello {{request.query.who}}',
};

export const syntaxAsk = { url: '/syntax', headers: { A: `it's "2"` } };

/** Every request of every case, in an order that also walks the scenario. */
export const allAsks: Ask[] = [
  ...Object.entries(matchCases).flatMap(([name, { hits, misses }]) =>
    [...hits, ...misses].map((sent) => toAsk(sent, pathOf(matchCases, name))),
  ),
  ...Object.entries(replyCases).map(([name, [, sent]]) => toAsk(sent, pathOf(replyCases, name))),
  ...['/CONNECTION_RESET_BY_PEER', '/EMPTY_RESPONSE', '/RANDOM_DATA_THEN_CLOSE', '/missing-file'].map((url) => ({
    url,
  })),
  ...['/rank/exact', '/rank/first', '/door', '/door', '/door', '/door'].map((url) => ({ url })),
  syntaxAsk,
];
