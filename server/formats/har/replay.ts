import { parseMultipart } from '../../match/multipart.js';
import { parseJson, splitUrl } from '../../request.js';
import type { MatchRules, Reply, StubDefinition } from '../../types.js';
import { collapsed, groupBy, grouped, hasLongNumber, headerOf, recordedRequest, type Headers } from '../recorded.js';
import { toReply, type Entry, type Upload } from './entry.js';

export interface Replayed {
  stub: StubDefinition;
  first: Entry;
}

/** The same for two URLs that differ only in their scheme or the order of their parameters. */
function resourceKey({ method, url }: Entry): string {
  const [origin, target] = splitUrl(url);
  const [path, search] = target.split(/\?(.*)/s);
  const parameters = [...new URLSearchParams(search)].map((pair) => JSON.stringify(pair)).sort();
  return `${method} ${new URL(origin).host}${path} ${parameters.join()}`;
}

/** Stubs in which a later one wins. Repeats of a request are replayed in time order, and the last then stays. */
export function replay(entries: Entry[]): Replayed[] {
  const dated = entries.every(({ startedMs }) => !Number.isNaN(startedMs));
  const inTime = dated ? entries.toSorted((a, b) => a.startedMs - b.startedMs) : entries;
  return groupBy(inTime, resourceKey).flatMap((same) => {
    const isPlain = ({ url }: Entry): boolean => /^http:/i.test(url);
    const [plain, secure] = [same.filter(isPlain), same.filter((entry) => !isPlain(entry))];
    // Such a pair is most often a redirect to HTTPS, and the page behind it.
    if (plain.length === 0 || secure.length === 0) return byUpload(same, {});
    return [
      ...byUpload(secure, {}),
      ...byUpload(plain, { scheme: 'http', host: new URL(same[0]?.url ?? '').hostname }),
    ];
  });
}

/** A body counts only where it tells requests apart: else one timestamp in it would spoil the replay. */
function byUpload(entries: Entry[], extra: MatchRules): Replayed[] {
  const withRules = entries.map((entry) => ({ entry, rules: uploadRules(entry.upload) }));
  const groups = groupBy(withRules, ({ rules }) => JSON.stringify(rules, sortedKeys));
  const isOpen = (group: typeof withRules): number => Number(Object.keys(group[0]?.rules ?? {}).length === 0);
  return groups
    .sort((a, b) => isOpen(b) - isOpen(a))
    .flatMap((group) => {
      const { entry: first, rules } = group[0] as (typeof group)[number];
      const request = { ...recordedRequest(first.method, first.url), ...extra, ...(groups.length > 1 && rules) };
      const repeats = group.map(({ entry }) => entry);
      const replies = collapsed(repliesOf(repeats));
      const last = replies.at(-1);
      if (last) delete last.times;
      const stub = last ? { request, reply: replies.length > 1 ? replies : last } : onlyNotModified(request, first);
      return stub ? [{ stub, first }] : [];
    });
}

const sortedKeys = (_: string, value: unknown): unknown =>
  value?.constructor === Object
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/** None for a request whose body was not kept. */
function uploadRules({ type, text, base64, fields }: Upload): MatchRules {
  if (base64) return { body: { base64: text } };
  if (/^multipart\//i.test(type)) {
    const parts = parseMultipart(type, Buffer.from(text));
    const written = parts.length > 0 ? parts : fields.map(([name, body]) => ({ name, body, fileName: undefined }));
    // The boundary changes with each request, and browsers leave out the content of files.
    const multipart = written.map(({ name = '', fileName, body }) =>
      fileName ? { name, fileName } : body.length > 0 ? { name, body: body.toString() } : { name },
    );
    return multipart.length > 0 ? { multipart } : {};
  }
  const json =
    /^\s*[[{]/.test(text) && !hasLongNumber(text) && !text.includes('${json-unit.') ? parseJson(text) : undefined;
  if (json !== undefined) return { body: { json } };
  if (text === '') return fields.length > 0 ? { body: { form: grouped(fields) } } : {};
  return { body: /x-www-form-urlencoded/i.test(type) ? { form: grouped(new URLSearchParams(text)) } : text };
}

/** A 304 would break a client with an empty cache, so it is served as the 200 that it stood for, with revalidation. */
function repliesOf(repeats: Entry[]): Reply[] {
  const isWhole = ({ status, body }: Entry): boolean => (status === 200 || status === 304) && Boolean(body?.length);
  let whole = repeats.find(isWhole);
  return repeats.flatMap((entry) => {
    if (isWhole(entry)) whole = entry;
    const { status, method, field } = entry;
    if (status !== 304) {
      if (entry.body || method === 'HEAD' || status === 204 || (status >= 300 && status < 400)) return [toReply(entry)];
      if (status === 200 && whole) return [toReply({ ...whole, status })];
      field.warn(`The file does not hold the body of ${method} ${entry.url.slice(0, 200)}, so an empty one is served.`);
      return [toReply(entry)];
    }
    if (!whole) return [];
    const headers = merged(validatorsHeld(entry.held), whole.headers, entry.headers);
    const [tagged, dated] = ['etag', 'last-modified'].map((name) => headerOf(headers, name) !== undefined);
    const revalidate = tagged === dated ? true : tagged ? 'etag' : 'last-modified';
    return [{ ...toReply({ status: 200, headers, body: whole.body }), revalidate }];
  });
}

function validatorsHeld(held: Headers): Headers {
  const named = (name: string): string => (/match/i.test(name) ? 'ETag' : 'Last-Modified');
  return Object.fromEntries(Object.entries(held).map(([name, value]) => [named(name), value]));
}

/** Of two equal names, in any case, the later counts. */
function merged(...all: Headers[]): Headers {
  const lines = all.flatMap((headers) => Object.entries(headers));
  return Object.fromEntries(new Map(lines.map((line) => [line[0].toLowerCase(), line])).values());
}

/** With no body anywhere in the file, all that can be replayed is the 304, to a client that holds the same version. */
function onlyNotModified(request: MatchRules, entry: Entry): StubDefinition | undefined {
  const held = Object.entries(entry.held).map(([name, value]) => [name, value.toString()] as const);
  const outcome = held.length > 0 ? 'is answered only when it has the same validators' : 'is skipped';
  entry.field.warn(`${entry.method} ${entry.url.slice(0, 200)} ${outcome}: the file holds its 304, but not its body.`);
  return held.length > 0
    ? { request: { ...request, headers: Object.fromEntries(held) }, reply: toReply(entry) }
    : undefined;
}
