import { METHODS } from 'node:http';
import { isRecord } from '../../match/json.js';
import { escapeRegExp } from '../../match/path.js';
import type { MatchRules, PartMatch, ValueMatcher } from '../../types.js';
import { defined, type Field } from '../field.js';
import { allOf, regexOf, toMatcher, toMultiMatcher } from './matchers.js';
import { groupName } from './template/model.js';

export const urlFields = ['url', 'urlPattern', 'urlPath', 'urlPathPattern', 'urlPathTemplate'];
// prettier-ignore
const requestFields = [
  'method', ...urlFields, 'pathParameters', 'queryParameters', 'formParameters', 'headers', 'cookies', 'basicAuth',
  'basicAuthCredentials', 'bodyPatterns', 'multipartPatterns', 'scheme', 'port', 'host', 'clientIp', 'customMatcher',
];

/** A WireMock request pattern as our rules. */
export function toRequest(request: Field): MatchRules {
  request.only(requestFields);
  const custom = request.at('customMatcher').ifGiven;
  custom?.refuse('"customMatcher" names Java code, which cannot run here. Use a function in a spec.');
  const scheme = request.at('scheme').ifGiven;
  const host = request.at('host').ifGiven;
  const clientIp = request.at('clientIp').ifGiven;
  const parts = request.at('multipartPatterns').items().map(toPart);
  return defined({
    method: toMethod(request.at('method')),
    ...toUrl(request),
    scheme:
      scheme && (scheme.value === 'http' || scheme.value === 'https' ? scheme.value : scheme.mustBe('http or https')),
    // Plain text would be read as a pattern with wildcards.
    host: host && { all: [toMatcher(host)] },
    port: request.at('port').ifGiven?.number(),
    clientIp: clientIp && toMatcher(clientIp),
    query: request.at('queryParameters').map(toMultiMatcher),
    form: request.at('formParameters').map(toMultiMatcher),
    headers: toHeaders(request),
    cookies: request.at('cookies').map(toMatcher),
    body: allOf(request.at('bodyPatterns').items().map(toMatcher)),
    multipart: parts.length > 0 ? parts : undefined,
  });
}

function toMethod(method: Field): MatchRules['method'] {
  const known = (field: Field): string =>
    METHODS.includes(field.text()) ? field.text() : field.mustBe('an HTTP method in capitals, or ANY');
  if (!method.given || method.value === 'ANY') return undefined;
  if (method.value === 'GET_OR_HEAD') return ['GET', 'HEAD'];
  if (!isRecord(method.value)) return known(method);
  method.only(['oneOf', 'noneOf']);
  const [oneOf, noneOf] = ['oneOf', 'noneOf'].map((key) => method.at(key).ifGiven?.items().map(known));
  return (oneOf ?? METHODS).filter((name) => !noneOf?.includes(name));
}

function toUrl(request: Field): MatchRules {
  const [field, ...ignored] = urlFields.flatMap((name) => request.at(name).ifGiven ?? []);
  for (const other of ignored) other.warn(`"${other.name}" is ignored, as in WireMock: "${field?.name}" decides.`);
  const parameters = request.at('pathParameters');
  if (parameters.keys().length > 0 && field?.name !== 'urlPathTemplate')
    parameters.refuse('"pathParameters" needs a "urlPathTemplate".');
  if (!field) return {};
  if (field.name === 'url') return { url: field.text() };
  if (field.name === 'urlPattern') return { url: regexOf(field, true) };
  if (field.name === 'urlPath') return { path: { equals: field.text() } };
  if (field.name === 'urlPathPattern') return { path: regexOf(field, true) };
  const source = field.text().replace(/\{([^}]+)\}|\*\*|[^]/g, (piece, variable?: string) => {
    if (variable !== undefined) return `(?<${groupName(variable)}>[^/]+)`;
    return piece === '**' ? '.*' : escapeRegExp(piece);
  });
  const names = source.match(/(?<=\(\?<)\w+/g) ?? [];
  if (new Set(names).size < names.length) field.refuse('A variable appears twice in this "urlPathTemplate".');
  const params = Object.entries(parameters.map(toMatcher) ?? {}).map(([name, one]) => [groupName(name), one] as const);
  return { path: { regex: `^${source}$` }, params: params.length > 0 ? Object.fromEntries(params) : undefined };
}

function toHeaders(request: Field): Record<string, ValueMatcher> | undefined {
  const headers = request.at('headers').map(toMultiMatcher);
  const basic = request.at('basicAuthCredentials').ifGiven ?? request.at('basicAuth').ifGiven;
  if (!basic) return headers;
  const credentials = Buffer.from(`${basic.at('username').text()}:${basic.at('password').text()}`).toString('base64');
  const others = Object.entries(headers ?? {}).filter(([name]) => name.toLowerCase() !== 'authorization');
  const Authorization = { regex: `^[Bb][Aa][Ss][Ii][Cc] ${escapeRegExp(credentials)}$` };
  return { ...Object.fromEntries(others), Authorization };
}

/** `name` is left out: in WireMock's JSON it filters nothing. */
function toPart(part: Field): PartMatch {
  part.only(['matchingType', 'name', 'fileName', 'filename', 'headers', 'bodyPatterns']);
  const type = part.at('matchingType');
  if (type.given && type.value !== 'ANY' && type.value !== 'ALL') type.mustBe('ANY or ALL');
  return defined({
    fileName: (part.at('fileName').ifGiven ?? part.at('filename').ifGiven)?.text(),
    headers: part.at('headers').map(toMultiMatcher),
    body: allOf(part.at('bodyPatterns').items().map(toMatcher)),
    every: type.value === 'ALL' || undefined,
  });
}
