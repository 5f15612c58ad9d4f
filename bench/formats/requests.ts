// Makes, from another tool's own files, a request that should fit each stub and several that nearly do.
import fc from 'fast-check';
import type { Ask } from '../../test/server/fixtures/client.js';

type Matcher = Record<string, unknown>;

function sampleOfRegex(source: string): string {
  const plain = source
    .replace(/\(\?![^)]*\)/g, '')
    .replace(/(?<!\\)\.([*+])/g, '[a-z]$1')
    .replace(/\(\$\|/g, '(|')
    .replace(/^\^|\$$/g, '');
  try {
    return fc.sample(fc.stringMatching(new RegExp(`^(?:${plain})$`), { size: 'xsmall' }), { seed: 1, numRuns: 1 })[0];
  } catch {
    return 'x';
  }
}

function sampleOf(matcher: Matcher): string | undefined {
  const { equalTo, contains, matches, equalToJson, matchesJsonPath } = matcher;
  if (equalToJson !== undefined) return typeof equalToJson === 'string' ? equalToJson : JSON.stringify(equalToJson);
  const [, field, value] = /@\.(\w+) == ([^)]+)\)/.exec(String(matchesJsonPath)) ?? [];
  if (field) return `{"${field}":${value.replaceAll("'", '"')}}`;
  return (equalTo ?? contains ?? (typeof matches === 'string' ? sampleOfRegex(matches) : undefined)) as
    string | undefined;
}

const samples = (matchers: Record<string, Matcher> = {}) =>
  Object.fromEntries(
    Object.entries(matchers).flatMap(([name, matcher]) =>
      sampleOf(matcher) === undefined ? [] : [[name, sampleOf(matcher)]],
    ),
  );

export interface RequestPattern extends Partial<
  Record<'method' | 'url' | 'urlPath' | 'urlPattern' | 'urlPathPattern', string>
> {
  queryParameters?: Record<string, Matcher>;
  headers?: Record<string, Matcher>;
  bodyPatterns?: Matcher[];
}

export function fitting(pattern: RequestPattern): Ask {
  const path = pattern.url ?? pattern.urlPath ?? sampleOfRegex(pattern.urlPattern ?? pattern.urlPathPattern ?? '/');
  const query = new URLSearchParams(samples(pattern.queryParameters)).toString();
  const target = path.replace(/[^!-~]|#/gu, (character) => encodeURIComponent(character));
  return {
    method: pattern.method === 'ANY' ? 'GET' : pattern.method,
    url: query ? `${target}${target.includes('?') ? '&' : '?'}${query}` : target,
    headers: samples(pattern.headers),
    body: pattern.bodyPatterns?.map(sampleOf).join('&'),
  };
}

export function nearly(ask: Ask): Ask[] {
  const { method = 'GET', url, headers = {}, body } = ask;
  const [path, query] = url.split(/\?(.*)/);
  const pairs = query?.split('&') ?? [];
  const withQuery = (parts: string[]) => (parts.length > 0 ? `${path}?${parts.join('&')}` : path);
  const urls = [
    url.replace(path, path.endsWith('/') ? path.replace(/(?<=\w)\/$/, '') : `${path}/`),
    url.replace(
      path,
      path.replace(/[^/]*\/?$/, (last) => last.toUpperCase()),
    ),
    withQuery([...pairs, 'extra=1']),
    withQuery(pairs.toReversed()),
    ...pairs.flatMap((pair, index) => [withQuery(pairs.toSpliced(index, 1)), withQuery(pairs.with(index, `${pair}x`))]),
  ];
  const bodies = body
    ? ['', `${body} `, String(body).replace(/\}\s*$/, ',"extra":1}'), String(body).toUpperCase()]
    : [];
  return [
    { ...ask, method: method === 'GET' ? 'POST' : 'GET' },
    ...[...new Set(urls)].filter((other) => other !== url).map((other) => ({ ...ask, url: other })),
    ...Object.entries(headers).flatMap(([name, value]) => [
      { ...ask, headers: Object.fromEntries(Object.entries(headers).filter(([other]) => other !== name)) },
      { ...ask, headers: { ...headers, [name]: `${value}x` } },
    ]),
    ...bodies.filter((other) => other !== body).map((other) => ({ ...ask, body: other })),
  ];
}
