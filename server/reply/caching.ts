import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { LRUCache } from 'lru-cache';
import type { MockRequest } from '../model/request.js';
import type { Reply } from '../model/types.js';
import type { Body } from './body.js';
import type { ReplyHeaders } from './headers.js';

let latest = { second: NaN, text: '' };

/** Every reply that is made for its request asks for this, and nearly always for the same second. */
export function httpDate(epochMs: number): string {
  const second = Math.floor(epochMs / 1000);
  if (second !== latest.second) latest = { second, text: new Date(epochMs).toUTCString() };
  return latest.text;
}

export function addCacheHeaders(reply: Reply, headers: ReplyHeaders, nowMs: number): void {
  const { maxAgeSeconds, staleWhileRevalidateSeconds: staleSeconds, expiresInSeconds } = reply;
  const directives = [
    headers.get('Cache-Control'),
    maxAgeSeconds !== undefined && `max-age=${maxAgeSeconds}`,
    staleSeconds !== undefined && `stale-while-revalidate=${staleSeconds}`,
  ].filter(Boolean);
  if ((maxAgeSeconds ?? staleSeconds) !== undefined) headers.set('Cache-Control', directives.join(', '));
  if (expiresInSeconds !== undefined) headers.set('Expires', httpDate(nowMs + expiresInSeconds * 1000));
}

/** Gives replies their validators. A URL was last modified when it was first served with the content it has now. */
export class Validators {
  // Unlike `max`, a size sets no room aside, and most servers never revalidate.
  readonly #versions = new LRUCache<string, { tag: string; modifiedMs: number }>({
    maxSize: 10_000,
    sizeCalculation: () => 1,
  });

  /** Adds the validators, and tells whether the request already holds this content. */
  revalidate(reply: Reply, body: Body, headers: ReplyHeaders, request: MockRequest, nowMs: number): boolean {
    const content = body.file ? `${body.file.path} ${statSync(body.file.path).mtimeMs}` : body.bytes;
    const tag = `"${createHash('sha256').update(content).digest('hex').slice(0, 16)}"`;
    if (reply.revalidate !== 'last-modified') headers.setIfAbsent('ETag', tag);
    if (reply.revalidate !== 'etag') {
      headers.setIfAbsent('Last-Modified', httpDate(this.#modifiedMs(request.url, tag, nowMs)));
    }
    return (request.method === 'GET' || request.method === 'HEAD') && isFresh(request, headers);
  }

  #modifiedMs(url: string, tag: string, nowMs: number): number {
    const known = this.#versions.get(url);
    if (known?.tag === tag) return known.modifiedMs;
    // HTTP dates count whole seconds, and a test can change a body twice within one.
    const modifiedMs = Math.max(nowMs, (known?.modifiedMs ?? 0) + 1000);
    this.#versions.set(url, { tag, modifiedMs });
    return modifiedMs;
  }

  reset(): void {
    this.#versions.clear();
  }
}

function isFresh(request: MockRequest, headers: ReplyHeaders): boolean {
  const strong = (tag: string): string => tag.trim().replace(/^W\//, '');
  const held = request.header('if-none-match')?.split(',').map(strong);
  if (held) return held.includes('*') || held.includes(strong(headers.get('ETag') ?? '*'));
  return Date.parse(request.header('if-modified-since') ?? '') >= Date.parse(headers.get('Last-Modified') ?? '');
}
