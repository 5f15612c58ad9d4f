import { groupBy } from '../../../common/lists.js';
import { ofType, type ProbeEvent } from '../events.js';
import { targetName } from '../target.js';
import type { Timeline, TimelineRequest } from '../types.js';
import type { Evidence, Gap, Rule } from './rule.js';

/** A naming policy may bind `firstName` to `first_name`. */
const loosely = (key: string): string => key.replace(/[-_ ]/g, '').toLowerCase();

const firstOf = (value: unknown): unknown => (Array.isArray(value) ? firstOf(value[0]) : value);

function entriesOf(value: unknown): [string, unknown][] {
  const first = firstOf(value);
  return typeof first === 'object' && first !== null ? Object.entries(first) : [];
}

/** The keys that had a value, in the part of the reply that this path leads to. */
function keysSent({ arrivals }: TimelineRequest, path: string[]): string[] {
  let json: unknown;
  try {
    json = JSON.parse(arrivals.at(-1)?.response?.body.toString() ?? '');
  } catch {
    return [];
  }
  const part = path.reduce((at, key) => entriesOf(at).find(([name]) => loosely(name) === loosely(key))?.[1], json);
  return entriesOf(part).flatMap(([key, value]) => (value === null ? [] : [key]));
}

const listed = (names: string[]): string => names.slice(0, 5).join(', ') + (names.length > 5 ? ', ...' : '');

function blankModel(
  request: TimelineRequest,
  { model, renamed, fields, path }: ProbeEvent<'blank-model'>,
): string | undefined {
  const keys = keysSent(request, path);
  if (keys.length === 0 || keys.some((key) => fields.map(loosely).includes(loosely(key)))) return undefined;
  const sent = `was sent ${listed(keys)}${path.length > 0 ? ` in ${path.join('.')}` : ''}`;
  if (fields.length === 0) {
    // A minifier also empties a model that the app never reads, but an app reads what it GETs.
    const isRead = request.method === 'GET' && path.length === 0 && renamed;
    return isRead ? `${sent}, but its model ${model} has no fields left` : undefined;
  }
  // In a class that has kept its name, a minifier begins with "a". Any other short names are the programmer's.
  const isRenamed = renamed || fields.includes('a');
  return isRenamed
    ? `${sent}, but the fields of its model ${model} are named ${listed(fields)}, so none was filled`
    : undefined;
}

/** R8 makes a class abstract if it sees nothing construct it. */
function abstractModel({ detail = '' }: ProbeEvent<'parse'>, minified: string[]): string | undefined {
  const model = /^Abstract class(?:es)? can't be instantiated.*Class name: (\S+)/.exec(detail)?.[1];
  return model && minified.includes(model)
    ? `could not be converted, since its model ${model} was made abstract`
    : undefined;
}

function inModels({ events, requests }: Timeline): Evidence[] {
  const minified = ofType(events, 'short-model').map(({ model }) => model);
  const all = requests.flatMap((request) => {
    const flaws = [
      ...ofType(request.events, 'blank-model').map((event) => blankModel(request, event)),
      ...ofType(request.events, 'parse').map((event) => abstractModel(event, minified)),
    ];
    const flaw = flaws.find(Boolean);
    return flaw ? [{ request, text: `${targetName(request)} ${flaw}.` }] : [];
  });
  return groupBy(all, ({ text }) => text).map((same) => ({
    text: same[0].text,
    requests: same.map(({ request }) => request),
  }));
}

function inServices({ events }: Timeline): Evidence[] {
  const texts = ofType(events, 'stripped-service').map(
    ({ service, method, path, error }) =>
      `No request was made for ${service}.${method}${path ? ` (${path})` : ''}, whose generic type was stripped: ${error}`,
  );
  return [...new Set(texts)].map((text) => ({ text, requests: [] }));
}

function wentToOwnParser({ client, gives, outcome, arrivals }: TimelineRequest): boolean {
  const start = arrivals.at(-1)?.response?.body.toString('latin1', 0, 64) ?? '';
  return client !== null && outcome === 'delivered' && !gives.includes('parsing') && /^\s*[[{]/.test(start);
}

function inOwnParsers({ events, requests }: Timeline): Gap[] {
  if (ofType(events, 'short-model').length === 0) return [];
  const why = "the app binds a model with a minifier's field names, and JSON went to a parser other than Retrofit's";
  return requests.filter(wentToOwnParser).map((request) => ({ request, why }));
}

export const minifiedModel: Rule = {
  needs: 'parsing',
  clients: ['okhttp', 'urlconnection'],
  // Only in an app that binds a model with short names, which `inOwnParsers` can tell.
  concerns: () => false,
  harm: 'The release build shows no data, or crashes, where the debug build works.',
  fix: "Keep each model with its fields (@Keep, or a -keep rule), or name them with @SerializedName or @Json. For a service, use Retrofit 2.10 or later, whose rules keep the generic types in R8's full mode.",
  find: (timeline) => [...inServices(timeline), ...inModels(timeline), ...inOwnParsers(timeline)],
};
