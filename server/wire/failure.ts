import { sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Exchange } from '../../common/exchange/exchange.js';
import { askedForDocumentStub, notPersisted, resultsFor } from '../../common/graphql/replies.js';
import { show } from '../../common/show.js';
import { DocumentNeededError } from '../model/unjudged.js';
import type { Answer } from '../reply/render.js';

const ownFolders = ['../', '../../common/', '../../harness/'].map((path) => new URL(path, import.meta.url));
const notTheUsers = ['node:', `${sep}node_modules${sep}`, '/node_modules/'].concat(
  ownFolders.flatMap((url) => [url.href, fileURLToPath(url)]),
);

/** Notes on the exchange what was thrown, with the user's line that threw it, and gives the 500 that says so. */
export function failure(exchange: Exchange, error: unknown): Answer {
  if (error instanceof DocumentNeededError && !exchange.response) {
    exchange.stub = askedForDocumentStub;
    return { reply: { headers: { 'Cache-Control': 'no-store' }, json: resultsFor(exchange.request, notPersisted) } };
  }
  const { message, stack } = Object(error) as Partial<Error>;
  const reason = typeof error === 'string' ? error : (message ?? show(error));
  const text = `${exchange.stub ?? 'The stub'} failed: ${reason}`;
  const frames = String(stack).match(/^ +at .*:\d+:\d+\)?$/gm) ?? [];
  const line = frames.find((frame) => !notTheUsers.some((part) => frame.includes(part)));
  exchange.error = line ? `${text}\n${line}` : text;
  return { reply: { status: 500, headers: { 'Cache-Control': 'no-store' }, text: `${text}\n` } };
}
