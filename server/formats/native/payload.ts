import { isUtf8 } from 'node:buffer';
import { applyEdits, format } from 'jsonc-parser';
import { extension } from 'mime-types';
import { limits } from '../../limits.js';
import { minifyJson } from '../../reply/body.js';
import { parseJson } from '../../request.js';

/** Lower-case letters, digits and dashes: a name that every file system takes. */
export function slug(text: string, otherwise: string): string {
  const name =
    text
      .toLowerCase()
      .replace(/[^a-z\d]+/g, '-')
      .slice(0, 60)
      .replace(/^-|-$/g, '') || otherwise;
  return /^(con|prn|aux|nul|com\d|lpt\d)$/.test(name) ? `${name}-` : name;
}

/** Compact JSON laid out for reading, with its keys and digits untouched. Undefined for anything else. */
export function prettyJson(bytes: Buffer): string | undefined {
  if (bytes.length > limits.inMemoryPayloadBytes / 4 || !isUtf8(bytes)) return undefined;
  const text = bytes.toString();
  const value = /^[[{]/.test(text) ? parseJson(text) : undefined;
  if (value === undefined) return undefined;
  try {
    if (JSON.stringify(value) !== text && minifyJson(text) !== text) return undefined;
    const pretty =
      JSON.stringify(value) === text
        ? JSON.stringify(value, null, 2)
        : applyEdits(text, format(text, undefined, { insertSpaces: true, tabSize: 2, eol: '\n' }));
    // A larger file would be streamed as it is, white space and all.
    return Buffer.byteLength(pretty) < limits.inMemoryPayloadBytes ? `${pretty}\n` : undefined;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

export function extensionFor(bytes: Buffer, contentType: string, contentEncoding: string | undefined): string {
  if (contentEncoding && contentEncoding !== 'identity') return contentEncoding === 'gzip' ? 'gz' : 'bin';
  if (/json/.test(contentType)) return 'json';
  const known = extension(contentType);
  if (known && known !== 'bin') return known;
  return !isUtf8(bytes) ? 'bin' : /^\s*[[{]/.test(bytes.toString('utf8', 0, 20)) ? 'json' : 'txt';
}
