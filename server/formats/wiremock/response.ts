import { unknownWord } from '../../spelling.js';
import type { Delay, FaultKind, Reply } from '../../types.js';
import { defined, type Field } from '../field.js';
import { bodyFileName } from './template/templates.js';

/** When there are several, the first of these counts, as in WireMock 2 and 3. */
const bodyFields = ['bodyFileName', 'body', 'jsonBody', 'base64Body'];
const proxyFields = [
  'proxyBaseUrl',
  'proxyUrlPrefixToRemove',
  'additionalProxyRequestHeaders',
  'removeProxyRequestHeaders',
];
// prettier-ignore
const responseFields = [
  'status', 'statusMessage', 'headers', ...bodyFields, 'fixedDelayMilliseconds', 'delayDistribution', 'fault',
  'chunkedDribbleDelay', 'transformers', 'transformerParameters', 'fromConfiguredStub', ...proxyFields,
];

export const faults = new Map<string, FaultKind>([
  ['CONNECTION_RESET_BY_PEER', 'reset'],
  ['EMPTY_RESPONSE', 'close'],
  ['RANDOM_DATA_THEN_CLOSE', 'junk'],
  ['MALFORMED_RESPONSE_CHUNK', 'bad-chunk'],
]);

/** A WireMock response as our reply, but for its templating. `jsonText` gives a value's JSON as it was written. */
export function toReply(response: Field, jsonText: (field: Field) => string): Reply {
  response.only(responseFields);
  const proxy = response.at('proxyBaseUrl').ifGiven;
  proxy?.refuse(
    '"proxyBaseUrl" is not supported: a stub never forwards a request. Capture that host with "backcourt record".',
  );
  const delayMs = toDelay(response.at('fixedDelayMilliseconds').ifGiven?.number(), response.at('delayDistribution'));
  const fault = response.at('fault').ifGiven;
  if (fault) {
    const kind = faults.get(fault.text()) ?? fault.refuse(unknownWord('The fault', fault.text(), [...faults.keys()]));
    return defined({ delayMs, fault: kind });
  }
  const headers = response
    .at('headers')
    .map((value) => (Array.isArray(value.value) ? value.items().map((line) => line.text()) : value.text()));
  const has = (wanted: string): boolean => Object.keys(headers ?? {}).some((name) => name.toLowerCase() === wanted);
  const body = toBody(response, jsonText);
  const dribble = response.at('chunkedDribbleDelay').ifGiven;
  return defined({
    status: response.at('status').ifGiven?.number() || undefined,
    statusText: response.at('statusMessage').ifGiven?.text(),
    headers,
    contentType: body && !has('content-type') ? (false as const) : undefined,
    ...body,
    gzip: (body && !dribble && !has('content-encoding')) || undefined,
    delayMs,
    dribble: dribble && {
      pieces: dribble.at('numberOfChunks').number(),
      totalMs: dribble.at('totalDuration').number(),
    },
  });
}

function toBody(response: Field, jsonText: (field: Field) => string): Reply | undefined {
  const [field, ...ignored] = bodyFields.flatMap((name) => response.at(name).ifGiven ?? []);
  for (const other of ignored)
    other.warn(`"${other.name}" is ignored, as in WireMock 3: "${field?.name}" is the body.`);
  if (!field) return undefined;
  if (field.name === 'jsonBody') return { text: jsonText(field) };
  const text = field.text();
  if (field.name === 'bodyFileName') return { fixture: text.includes('{{') ? text : bodyFileName(text) };
  if (field.name === 'body') return { text };
  return /^[\w+/\s-]*=*\s*$/.test(text) ? { base64: text } : field.mustBe('base64');
}

export function toDelay(fixedMs: number | undefined, distribution: Field): Delay | undefined {
  if (!distribution.given) return fixedMs;
  const type = distribution.at('type');
  const read = (name: string): number => distribution.at(name).number();
  const plus = (name: string): number => read(name) + (fixedMs ?? 0);
  if (type.value === 'fixed') return plus('milliseconds');
  if (type.value === 'uniform') return { minMs: plus('lower'), maxMs: plus('upper') };
  if (type.value !== 'lognormal') return type.mustBe('uniform, lognormal or fixed');
  const maxMs = distribution.at('maxValue').ifGiven?.number();
  return defined({ medianMs: read('median'), sigma: read('sigma'), maxMs, plusMs: fixedMs });
}
