import { decode, isSupported, labelToName } from 'whatwg-encoding';

/** A byte order mark wins, then the declared charset if it is a known one, then UTF-8. Bad bytes become U+FFFD. */
export function decodeText(bytes: Uint8Array, charset = 'utf-8'): string {
  const declared = labelToName(charset) ?? '';
  return decode(bytes, isSupported(declared) ? declared : 'UTF-8');
}
