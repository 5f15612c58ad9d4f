import { streamLabel } from '../../../common/page/tone.js';
import type { TrafficRow } from '../protocol.js';

export function isFailed({ status = 0, state, fault, error, flaw, stream }: TrafficRow): boolean {
  const isBroken = stream !== undefined && ['warn', 'bad'].includes(streamLabel(stream).tone);
  return status >= 400 || state === 'aborted' || (fault ?? error ?? flaw) !== undefined || isBroken;
}

/** `x` stands for any digit, and so does each that is not typed yet. */
const hasStatus = ({ status }: TrafficRow, wanted: string): boolean =>
  status !== undefined && [...wanted].every((digit, at) => digit === 'x' || digit === String(status)[at]);

const has = (text: string | undefined, part: string): boolean => text?.toLowerCase().includes(part) ?? false;

const fields = new Map<string, (row: TrafficRow, value: string) => boolean>([
  ['status', hasStatus],
  ['method', ({ method }, value) => method.toLowerCase().startsWith(value)],
  ['host', ({ url }, value) => has(url.split('/')[2], value)],
  ['path', ({ url }, value) => has(url.replace(/^\w+:\/\/[^/]*/, ''), value)],
  ['stub', ({ stub }, value) => has(stub, value)],
  ['is', (row, value) => ({ failed: isFailed(row), miss: !!row.miss, held: row.state === 'held' })[value] === true],
]);

/** A word is `FIELD:VALUE`, a status such as `401` or `5xx`, or text. With `-` before it, it must not fit. */
export function fits(row: TrafficRow, word: string, hasText: (word: string) => boolean): boolean {
  if (word.startsWith('-')) return word === '-' || !fits(row, word.slice(1), hasText);
  if (/^[1-5][\dx]{2}$/.test(word)) return hasStatus(row, word);
  const [, name = '', value = ''] = /^(\w+):(.*)/.exec(word) ?? [];
  return fields.get(name)?.(row, value) ?? hasText(word);
}
