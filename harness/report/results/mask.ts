import { cookiesIn, likelySecretsIn, passwordIn } from '../../../common/secrets/find.js';
import { KnownSecrets, spellings } from '../../../common/secrets/known.js';
import { isSecretName } from '../../../common/secrets/names.js';
import { replaceSpans, type Secret } from '../../../common/secrets/spans.js';
import type { ProbeEvent } from '../../trace/events.js';

/** Masking part of an encoded image would break it. */
const encoded = new Set(['base64', 'screenshot']);
/** Fields that mostly hold one of our own words, which a secret may happen to equal. A sentence in one is masked. */
// prettier-ignore
const structural = new Set([
  'type', 'state', 'result', 'reason', 'role', 'action', 'outcome', 'method', 'rule', 'level', 'fault', 'run', 'tag',
  'thread', 'priority', 'protocol', 'kind', 'from', 'by', 'how',
]);

type Change = (text: string, header?: string) => string;

/**
 * A copy in which each secret reads `[masked-N]`. Equal secrets get the same number, so a reader can still tell an old
 * token from a new one. A value that is named as a secret anywhere is masked everywhere, such as in the log.
 */
export function maskSecrets<Data>(data: Data): Data {
  /** Every spelling of a secret leads to its number. */
  const numbers = new Map<string, number>();
  let count = 0;
  const known = new KnownSecrets();
  const learn = (secret: string, everywhere = true): void => {
    if (everywhere) known.add(secret);
    if (secret === '' || numbers.has(secret)) return;
    const forms = spellings(secret);
    const number = forms.map((form) => numbers.get(form)).find(Boolean) ?? ++count;
    for (const form of forms) numbers.set(form, number);
  };
  const found = new Map<string, Secret[]>();
  const secretsOf = (text: string, header?: string): Secret[] => {
    if (header !== undefined && isSecretName(header, text)) return secretsInHeader(header, text);
    const secrets = found.get(text) ?? likelySecretsIn(text);
    found.set(text, secrets);
    return secrets;
  };
  mapText(data, (text, header) => {
    for (const { name, start, value, onlyHere } of secretsOf(text, header)) {
      // Most cookies are settings, and "english" should not vanish from every body.
      const isSetting = header?.endsWith('cookie') && value.length < 16 && !isSecretName(name, value);
      learn(value, !isSetting && !onlyHere);
      if (/Basic +$/.test(before(text, start, 10))) learn(passwordIn(value));
    }
    return text;
  });
  return mapText(data, (text, header) => {
    // A test's password may well be a word of the app's host name, and a URL has to stay one.
    const elsewhere = known.spansIn(text).filter(({ start }) => !/:\/\/[\w.-]*$/.test(before(text, start, 260)));
    return replaceSpans(text, [...secretsOf(text, header), ...elsewhere], ({ start, value }) => {
      const mask = `[masked-${numbers.get(value)}]`;
      // A JSON number has to become a string, or the body would no longer parse.
      return /[^\\]": ?$/.test(before(text, start, 4)) && /^-?\d/.test(value) ? `"${mask}"` : mask;
    });
  }) as Data;
}

/** For a text that is read beside others whose secrets were numbered apart. */
export const withoutNumbers = (masked: string): string => masked.replace(/\[masked-\d+\]/g, '[masked]');

/** A checksum would confirm a guess at a password. A number from 1 in its place still shows which were equal. */
export function maskChecksums(events: ProbeEvent[]): ProbeEvent[] {
  const numbers = new Map<number, number>();
  const mask = (crc: number): number => {
    if (!numbers.has(crc)) numbers.set(crc, numbers.size + 1);
    return numbers.get(crc) ?? 0;
  };
  return events.map((event) => {
    if (event.type !== 'cache') return event;
    const masked = { ...event };
    if (event.authorizationCrc !== undefined) masked.authorizationCrc = mask(event.authorizationCrc);
    // That of an empty body is 0, and gives nothing away.
    if (event.bodyCrc) masked.bodyCrc = mask(event.bodyCrc);
    return masked;
  });
}

const before = (text: string, at: number, length: number): string => text.slice(Math.max(0, at - length), at);

/** For a header that is secret by its name. Its scheme stays. */
function secretsInHeader(name: string, value: string): Secret[] {
  if (/^(set-)?cookie$/.test(name)) return cookiesIn(name, value);
  const scheme = name.endsWith('authorization') ? /^[A-Za-z][\w-]* +(?=\S)/.exec(value)?.[0] : undefined;
  const start = scheme?.length ?? 0;
  return [{ name, start, end: value.length, value: value.slice(start) }];
}

function isOurs(key: string, value: unknown, holder: object): boolean {
  // The reason of a stream's end is the text of a close frame.
  if (typeof value !== 'string' || (key === 'reason' && 'how' in holder)) return false;
  return encoded.has(key) || (structural.has(key) && /^[\w.-]{0,64}$/.test(value));
}

function mapText(value: unknown, change: Change, header?: string, areHeaders = false): unknown {
  if (typeof value === 'string') return change(value, header);
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => mapText(item, change, header));
  const copy: Record<string, unknown> = { ...value };
  for (const [key, item] of Object.entries(copy)) {
    if (areHeaders) copy[key] = mapText(item, change, key);
    else if (!isOurs(key, item, value)) copy[key] = mapText(item, change, undefined, key === 'headers');
  }
  return copy;
}
