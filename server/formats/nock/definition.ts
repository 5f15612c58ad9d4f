import { isUtf8 } from 'node:buffer';
import { METHODS } from 'node:http';
import { isRecord } from '../../match/json.js';
import { parseJson } from '../../request.js';
import type { MatchRules, Reply, ValueMatcher } from '../../types.js';
import { defined, type Field } from '../field.js';
import { headerOf, keyOf, recordedHeaders, recordedRequest } from '../recorded.js';

// prettier-ignore
const knownFields = [
  'scope', 'port', 'method', 'path', 'body', 'status', 'reply', 'rawHeaders', 'headers', 'reqheaders', 'badheaders',
  'response', 'responseIsBinary', 'options',
];
/** A different client will be calling. */
const clientsOwnHeaders = /^(host|content-length|accept-encoding|connection|transfer-encoding)$/i;
const isHex = (text: string): boolean => text.length % 2 === 0 && !/[^\da-f]/i.test(text);

export function toRecording(definition: Field): { request: MatchRules; reply: Reply } {
  const code = ['filteringPath', 'filteringRequestBody'].flatMap((name) => definition.at(name).ifGiven ?? []);
  const options = definition.at('options');
  for (const field of [...code, ...options.keys().map((name) => options.at(name))]) {
    if (field.value && field.name !== 'encodedQueryParams')
      field.refuse(`nock's "${field.name}" is not supported. Remove it.`);
  }
  for (const name of definition.keys()) {
    if (!knownFields.includes(name)) definition.at(name).warn(`"${name}" is ignored, as it is by nock.`);
  }
  const method = definition.at('method').text().toUpperCase();
  if (!METHODS.includes(method)) definition.at('method').mustBe('an HTTP method');
  const headers = toHeaderRules(definition);
  const request = {
    ...recordedRequest(method, toUrl(definition)),
    headers,
    body: toBodyRule(definition.at('body'), headers),
  };
  return { request: defined(request), reply: toReply(definition, method) };
}

function toUrl(definition: Field): string {
  const [scope, port, path] = [definition.at('scope'), definition.at('port'), definition.at('path')];
  if (!/^https?:\/\//.test(scope.text()) || !URL.canParse(scope.text()))
    scope.mustBe('an origin, such as https://api.example.test');
  const url = new URL(scope.text());
  const written = /^\w+:\/\/[^/]*:(\d+)/.exec(scope.text())?.[1];
  if (port.given && written !== undefined && Number(written) !== port.number())
    port.mustBe(`${written}, as in "scope"`);
  if (port.given) url.port = port.text();
  const base = url.pathname.replace(/\/$/, '');
  if (!/^(\/|$)/.test(base + path.text())) path.mustBe('a path that starts with "/"');
  return url.origin + base + path.text();
}

function toHeaderRules(definition: Field): Record<string, ValueMatcher> | undefined {
  const wanted = definition.at('reqheaders').map((value) =>
    value
      .oneOrMore()
      .map((line) => line.text())
      .join(', '),
  );
  const rules: [string, ValueMatcher][] = Object.entries(wanted ?? {}).filter(
    ([name]) => !clientsOwnHeaders.test(name),
  );
  for (const name of definition.at('badheaders').items()) rules.push([name.text(), { absent: true }]);
  return rules.length > 0 ? Object.fromEntries(rules) : undefined;
}

function toBodyRule(body: Field, headers: Record<string, ValueMatcher> = {}): ValueMatcher | undefined {
  const { value } = body;
  if (!body.given) return undefined;
  if (typeof value === 'string') {
    const bytes = isHex(value) ? Buffer.from(value, 'hex') : undefined;
    // Nothing marks a binary upload, but nock writes as hex only what is not UTF-8.
    if (bytes && !isUtf8(bytes)) return { any: [value, { base64: bytes.toString('base64') }] };
    const isMultipart = /^--[^]*content-disposition/i.test(value);
    return value === '' || isMultipart ? value : { equals: value, ignoreLineBreaks: true };
  }
  const type = Object.entries(headers).find(([name]) => name.toLowerCase() === 'content-type')?.[1];
  if (!isRecord(value) || (typeof type === 'string' && !type.includes('urlencoded'))) return { json: value };
  const isScalar = (item: unknown): boolean => typeof item !== 'object';
  if (!Object.values(value).flat().every(isScalar) || Object.keys(value).length === 0) return { json: value };
  const form = body.map((field) => (Array.isArray(field.value) ? field.value.map(String) : field.text()));
  return { any: [{ json: value }, { form }] };
}

function headerPairs(written: Field): [string, string][] {
  const lines = (name: string, value: Field): [string, string][] =>
    value.oneOrMore().map((line) => [name, line.text()]);
  if (!Array.isArray(written.value)) return written.keys().flatMap((name) => lines(name, written.at(name)));
  const items = written.items();
  if (items.length % 2 === 1) written.mustBe('a list of names and values in turn');
  return items.flatMap((name, index) => (index % 2 === 0 ? lines(name.text(), items[index + 1] as Field) : []));
}

function toReply(definition: Field, method: string): Reply {
  const written = definition.at('rawHeaders').ifGiven ?? definition.at('headers');
  const headers = recordedHeaders(headerPairs(written), method, written);
  const status = (definition.at('reply').ifGiven ?? definition.at('status').ifGiven)?.number() || 200;
  const head = defined({ status, headers: Object.keys(headers).length > 0 ? headers : undefined });
  const response = definition.at('response');
  if (!response.value) return head;
  const typed = (body: Reply, type: string | false): Reply => ({
    ...head,
    ...(!keyOf(headers, 'content-type') && { contentType: type }),
    ...body,
  });

  const chunks = response.oneOrMore().map(({ value }) => value);
  const allHex = chunks.every((chunk) => typeof chunk === 'string' && isHex(chunk));
  if (definition.at('responseIsBinary').flag() && !allHex) response.mustBe('hex, since "responseIsBinary" is set');
  const encoding = headerOf(headers, 'content-encoding');
  if (allHex && (encoding || definition.at('responseIsBinary').flag())) {
    return typed({ bytes: Buffer.from(chunks.join(''), 'hex') }, false);
  }
  if (encoding) {
    response.warn('The response is not compressed, so its Content-Encoding header is left out.');
    delete headers[keyOf(headers, 'content-encoding') as string];
  }
  const { value } = response;
  const parsed = typeof value === 'string' ? parseJson(value) : value;
  if (typeof parsed === 'string' || parsed === undefined) return typed({ text: parsed ?? response.text() }, false);
  return typed({ text: JSON.stringify(parsed) }, 'application/json');
}
