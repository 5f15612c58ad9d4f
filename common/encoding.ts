import type * as Whatwg from 'whatwg-encoding';
import { lazyPackage } from './lazy.js';

const whatwg = lazyPackage<typeof Whatwg>('whatwg-encoding');

/** A byte order mark wins, then the declared charset if it is a known one, then UTF-8. Bad bytes become U+FFFD. */
export function decodeText(bytes: Uint8Array, charset = 'utf-8'): string {
  const declared = whatwg().labelToName(charset) ?? '';
  return whatwg().decode(bytes, whatwg().isSupported(declared) ? declared : 'UTF-8');
}

export const charsetIn = (contentType: string): string | undefined => /charset="?([\w-]+)/i.exec(contentType)?.[1];
