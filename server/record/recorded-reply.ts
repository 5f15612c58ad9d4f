import type { JournalResponse } from '../../common/exchange/exchange.js';
import { grouped } from '../fixtures/recorded.js';
import { compressionOf, decodeBody } from '../model/codings.js';
import type { Reply } from '../model/types.js';
import { ReplyHeaders } from '../reply/headers.js';
import type { Secrets } from './secrets.js';

/** These describe one moment or one route through the network. Kept, they would make every repeat look new. */
const volatile =
  /^(date|age|expires|server|server-timing|via|alt-svc|nel|report-to|reporting-endpoints|strict-transport-security|traceparent|(x-)?(request|correlation|trace)-id|x-(runtime|response-time|timer|served-by|powered-by|cache(-.*)?|cloud-trace-context|amzn?-(cf-.*|trace-id|request-?id|id-2)|github-request-id)|cf-.*)$/i;

/** The journal holds a body as it was before the server's gzip, but a stub's own bytes may have come compressed. */
export function journalledReply({ status, headers, body }: JournalResponse): Reply {
  const { 'content-encoding': coding = '', ...others } = headers;
  const plain = coding === 'gzip' && !compressionOf(body) ? body : decodeBody(body, String(coding));
  return typeof plain === 'string' ? { status, headers, bytes: body } : { status, headers: others, bytes: plain };
}

/** A reply as a fixture should hold it: without secrets, and without what was true only when it was recorded. */
export function recordedReply(
  { status, headers: given, bytes = Buffer.alloc(0) }: Reply,
  method: string,
  secrets: Secrets,
): Reply {
  const all = new ReplyHeaders(given);
  const clean = (name: string, value: string): string => {
    const cleaned = secrets.header(name, value);
    if (!/^set-cookie$/i.test(name)) return cleaned;
    // A date still to come would pass, and the replay would then delete the cookie.
    return cleaned.replace(/;\s*expires=([^;]*)/i, (attribute, date: string) =>
      Date.parse(date) > Date.now() ? '' : attribute,
    );
  };
  const kept = Object.entries(given ?? {})
    .filter(([name]) => !volatile.test(name))
    .sort(([a], [b]) => a.localeCompare(b, 'en'))
    .flatMap(([name, values]) => [values].flat().map((value): [string, string] => [name, clean(name, String(value))]));

  const reply: Reply = { status };
  if (kept.length > 0) reply.headers = grouped(kept);
  const lifetimeMs = Date.parse(all.get('Expires') ?? '') - Date.parse(all.get('Date') ?? '');
  if (lifetimeMs > 0) reply.expiresInSeconds = Math.round(lifetimeMs / 1000);
  const validator = all.get('ETag') ? 'etag' : all.get('Last-Modified') && 'last-modified';
  if (validator && status === 200 && method === 'GET') reply.revalidate = validator;
  if (bytes.length === 0) return reply;
  const type = all.get('Content-Type');
  return { ...reply, bytes: secrets.body(bytes as Buffer, type), ...(type === undefined && { contentType: false }) };
}
