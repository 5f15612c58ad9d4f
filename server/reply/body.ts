import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { extname } from 'node:path';
import type * as MimeTypes from 'mime-types';
import { lazyPackage } from '../../common/lazy.js';
import { stringifyJson } from '../model/json.js';
import { limits } from '../model/limits.js';
import { noBytes } from '../model/request.js';
import type { Reply } from '../model/types.js';
import type { ReplyHeaders } from './headers.js';
import { findPayload, type PayloadFile, type PayloadFolder } from './payload.js';

const mimeTypes = lazyPackage<typeof MimeTypes>('mime-types');
export const jsonType = 'application/json; charset=utf-8';

export interface Body {
  bytes: Buffer;
  type?: string;
  /** Set, with no `bytes`, for a file that is too large to hold. */
  file?: PayloadFile;
}

export function readBody(reply: Reply, folders: readonly PayloadFolder[]): Body {
  const { text, json, base64, bytes, fixture } = reply;
  if (text !== undefined) return { bytes: Buffer.from(text), type: 'text/plain; charset=utf-8' };
  if (json !== undefined) return { bytes: Buffer.from(stringifyJson(json)), type: jsonType };
  if (base64 !== undefined) return { bytes: Buffer.from(base64, 'base64'), type: 'application/octet-stream' };
  if (bytes !== undefined) return { bytes: Buffer.from(bytes), type: 'application/octet-stream' };
  if (fixture === undefined) return { bytes: noBytes };
  const file = findPayload(fixture, folders);
  const extension = extname(fixture);
  const type = extension === '.json' ? jsonType : mimeTypes().contentType(extension) || 'application/octet-stream';
  if (file.sizeBytes > limits.inMemoryPayloadBytes) return { bytes: noBytes, type, file };
  const content = readFileSync(file.path);
  return { bytes: reply.minify && isUtf8Text(content) ? Buffer.from(minifyJson(content.toString())) : content, type };
}

export const isBodiless = (status: number): boolean => status === 204 || status === 304;

export const isTextType = (type = ''): boolean => /^text\/|json|xml|javascript/.test(type);

/** UTF-16 that holds only ASCII is valid UTF-8 too, but for its zero bytes. */
export const isUtf8Text = (bytes: Buffer): boolean => isUtf8(bytes) && !bytes.includes(0);

/** A body that its stub gives compressed must not be compressed again, since the header would tell of only one. */
export const isCompressed = (bytes: Buffer, headers: ReplyHeaders): boolean =>
  (headers.get('Content-Encoding') ?? 'identity') !== 'identity' && !isUtf8(bytes);

/** Works on the text, since parsing would reorder keys and round numbers. */
export const minifyJson = (text: string): string => text.replace(/("[^"\\]*(?:\\.[^"\\]*)*")|\s+/g, '$1');
