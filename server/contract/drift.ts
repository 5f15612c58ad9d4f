// Fixtures of any format against the contract, with no request to go by.
import { readFileSync } from 'node:fs';
import { InputError } from '../../common/errors.js';
import type { CompiledFixture } from '../fixtures/compile.js';
import { parseDocument } from '../fixtures/document.js';
import type { Description } from '../fixtures/openapi/description.js';
import { nameOf, type Operation } from '../fixtures/openapi/operations.js';
import { errorAt, formatPlace, startOf, warningAt, type DataPath, type Problem } from '../fixtures/problem.js';
import { readText } from '../fixtures/text.js';
import { allHold, otherConditions } from '../match/conditions.js';
import { describeMatch } from '../match/rules.js';
import { isRules } from '../match/value.js';
import { unpacked } from '../model/codings.js';
import { limits } from '../model/limits.js';
import { hasWildcards, patternToRegExp } from '../model/path.js';
import { testPattern } from '../model/pattern.js';
import { MockRequest } from '../model/request.js';
import type { MatchRules, Reply } from '../model/types.js';
import { readBody } from '../reply/body.js';
import { ReplyHeaders } from '../reply/headers.js';
import { findPayload, type PayloadFolder } from '../reply/payload.js';
import type { Stub } from '../stubs/stub.js';
import type { Body } from './body.js';
import { leastFlawed, unchecked, type Flaw, type Judge } from './flaws.js';
import { pathFlaws } from './parameters.js';
import type { Places, Placing } from './places.js';
import { eventStreamBody, isFailure, replyFlaws } from './reply.js';

interface Checks {
  description: Description;
  places: Places;
  requests: Judge;
  replies: Judge;
}

export interface Drift {
  /** An error for each drift, and a warning for what could not be checked. */
  problems: Problem[];
  /** How many stubs there are of each kind. `faults` play nothing else, and `elsewhere` are for other servers. */
  stubs: Record<'fit' | 'drifted' | 'unchecked' | 'faults' | 'elsewhere', number>;
}

const bodyFields = ['json', 'text', 'fixture', 'base64'] as const;
const isPlayed = (reply: Reply): boolean => !!reply.fault || isFailure(reply.status ?? 200);

export function fixtureDrift(checks: Checks, fixtures: CompiledFixture[]): Drift {
  const drift: Drift = { problems: [], stubs: { fit: 0, drifted: 0, unchecked: 0, faults: 0, elsewhere: 0 } };
  // A description with no host learns its own from any stub, and that must not hang on their order.
  if (!checks.places.namesHost)
    for (const { stubs } of fixtures) for (const { rules } of stubs) placingOf(checks, rules);
  for (const { fixture, stubs, fallback } of fixtures) {
    const indexes = new Map(fixture.stubs.map((definition, index) => [definition, index]));
    const isApart =
      !!fixture.hosts?.length && fixture.hosts.every((host) => checks.places.serversAt(host).length === 0);
    if (isApart) {
      drift.stubs.elsewhere += stubs.length;
      continue;
    }
    // The contract may be a fixture too. Its reader writes some paths as patterns, and itself checks their examples.
    const own = fixture.file === checks.description.file ? stubs.filter(({ rules }) => !isRules(rules.path)) : stubs;
    for (const stub of fallback ? [...own, fallback] : own) {
      const at = (path: DataPath): DataPath =>
        stub === fallback ? ['fallback'] : ['stubs', indexes.get(stub.definition) ?? 0, ...path];
      const flaws = stub.replies.every(({ reply }) => isPlayed(reply))
        ? 'faults'
        : flawsOf(checks, stub, fixture.folders);
      if (typeof flaws === 'string') {
        drift.stubs[flaws]++;
        continue;
      }
      drift.stubs[flaws.length === 0 ? 'fit' : flaws.every((flaw) => flaw.unchecked) ? 'unchecked' : 'drifted']++;
      const name = stub === fallback ? 'The fallback' : describeMatch(stub.definition.request);
      for (const { text, unchecked, path = [] } of flaws) {
        const place = fixture.locate(at(path));
        drift.problems.push(
          unchecked
            ? warningAt(place, `${name} is not checked against the contract: ${text}.`)
            : errorAt(place, `${name} has drifted from the contract: ${text}.`),
        );
      }
    }
  }
  const { fit, drifted, unchecked: open, elsewhere } = drift.stubs;
  if (fit + drifted + open === 0 && elsewhere > 0) {
    const hosts = [...new Set(checks.places.servers.flatMap(({ host }) => host ?? []))].join(', ');
    const message = `No stub is for a server of this contract (${hosts}), so none was checked. Add their host to its servers.`;
    drift.problems.push(errorAt(startOf(checks.description.file), message));
  }
  return drift;
}

/** The path of each flaw leads into the stub. */
function flawsOf(checks: Checks, stub: Stub, folders: readonly PayloadFolder[]): Flaw[] | 'elsewhere' {
  const { found, flaws } = placingOf(checks, stub.rules);
  const inRequest = (flaw: Flaw): Flaw => ({ ...flaw, path: ['request'] });
  // OpenAPI cannot describe a WebSocket.
  if (found.length === 0)
    return flaws.length === 0 || stub.replies.some(({ reply }) => reply.webSocket) ? 'elsewhere' : flaws.map(inRequest);
  const isList = Array.isArray(stub.definition.reply);
  const all = found.map(({ operation, params }) => {
    const fixed = Object.entries(params).filter(([, text]) => !text.includes(anyText));
    const ofPath = pathFlaws(checks.requests, { operation, params: Object.fromEntries(fixed) });
    const ofReplies = stub.replies.flatMap(({ reply }, index) =>
      flawsOfReply(checks.replies, operation, reply, folders, stub.rules.method === 'HEAD').map((flaw) => ({
        ...flaw,
        path: ['reply', ...(isList ? [index] : []), ...(flaw.path ?? [])],
      })),
    );
    const named = (flaw: Flaw): Flaw =>
      found.length > 1 ? { ...flaw, text: `for ${nameOf(operation)}, ${flaw.text}` } : flaw;
    return { flaws: [...ofPath.map(inRequest), ...ofReplies].map(named) };
  });
  return leastFlawed(all)[0].flaws;
}

/** Stands for a `:name` or a `*`, and fits only a template's variable. */
const anyText = '…';

function placingOf({ description, places }: Checks, rules: MatchRules): Placing {
  const hosts = hostsOf(places, rules);
  if (hosts.length === 0) return { found: [], flaws: [] };
  const [host] = hosts;
  const methods = rules.method === undefined ? undefined : [rules.method].flat();
  const { path, url } = rules;
  const plain = (matcher: unknown): string | undefined => {
    const value = isRules(matcher as MatchRules['path']) ? (matcher as { equals?: unknown }).equals : matcher;
    return typeof value === 'string' ? value : undefined;
  };
  const written = plain(path) ?? plain(url);
  const isElsewhere = places.serversAt(host).length === 0;
  const lost = (why: string): Placing => ({ found: [], flaws: isElsewhere ? [] : unchecked(why) });
  if (written === undefined || written === '/*')
    return lost((path ?? url) && !written ? 'its path is a pattern' : 'it answers on any path');
  const query = new URLSearchParams(
    Object.entries(rules.query ?? {}).map(([name, one]): [string, string] => [name, plain(one) ?? '']),
  );
  const isPattern = typeof path === 'string' && hasWildcards(path);
  const sample = isPattern ? written.replace(/(?<=\/):[A-Za-z_]\w*|\*+/g, anyText) : written;
  const placing = places.of(
    methods,
    host,
    query.size > 0 && !sample.includes('?') ? `${sample}?${String(query)}` : sample,
  );
  if (!isPattern || isElsewhere || (placing.found.length > 0 && !written.includes('*'))) return placing;
  // A wildcard may stand for fixed text too, and a last one for any number of segments.
  const pattern = patternToRegExp(written);
  const more = description.routes
    .filter(
      ({ template, operation }) => (methods?.includes(operation.method) ?? true) && testPattern(pattern, template),
    )
    .map(({ operation }) => ({ operation, params: {} }));
  if (placing.found.length + more.length > 0) return { found: [...placing.found, ...more], flaws: [] };
  return {
    found: [],
    flaws: placing.flaws.map((flaw) => ({ ...flaw, text: flaw.text.replace(sample, () => written) })),
  };
}

/** The stub's own host, or those of the contract that its matcher takes. Undefined stands for any. */
function hostsOf(places: Places, { host, site }: MatchRules): (string | undefined)[] {
  if (typeof host === 'string') return [host];
  if (host === undefined || !places.namesHost) return [site?.replace(/:\d+$/, '').toLowerCase()];
  const conditions = otherConditions({ host });
  const named = places.servers.flatMap((server) => server.host ?? []);
  return named.filter((name) => allHold(conditions, new MockRequest('GET', `https://${name}`, '/', {})));
}

/** The path of each flaw leads into the reply. */
function flawsOfReply(
  judge: Judge,
  operation: Operation,
  reply: Reply,
  folders: readonly PayloadFolder[],
  isHead: boolean,
): Flaw[] {
  if (isPlayed(reply) || reply.webSocket) return [];
  const field = bodyFields.find((name) => reply[name] !== undefined) ?? 'status';
  const flaws = replyFlaws(judge, operation, reply.status ?? 200, isHead ? undefined : bodyOf(reply, folders));
  return flaws.map((flaw) => {
    const { part, path = [] } = flaw;
    if (part === 'status') return { ...flaw, path: ['status'] };
    if (part === 'type')
      return { ...flaw, path: [reply.contentType === undefined ? (reply.headers ? 'headers' : field) : 'contentType'] };
    const inPayload = reply.fixture && path.length > 0 ? placeInPayload(reply.fixture, folders, path) : '';
    return { ...flaw, text: flaw.text + inPayload, path: field === 'json' ? [field, ...path] : [field] };
  });
}

function placeInPayload(name: string, folders: readonly PayloadFolder[], path: DataPath): string {
  try {
    const file = findPayload(name, folders).path;
    return ` (at ${formatPlace(parseDocument(file, readText(file)).locate(path))})`;
  } catch (error) {
    // It is compressed, or too deep to show.
    if (error instanceof InputError) return '';
    throw error;
  }
}

function bodyOf(reply: Reply, folders: readonly PayloadFolder[]): Body | string {
  if (reply.eventStream) return eventStreamBody;
  const headers = new ReplyHeaders(reply.headers);
  const isFilledIn = (text = ''): boolean => !!reply.template && text.includes('{{');
  try {
    if (isFilledIn(reply.fixture)) return 'its payload file is named by a template';
    const { bytes, type: usual, file } = readBody(reply, folders);
    const type = headers.get('Content-Type') ?? ((reply.contentType ?? usual) || undefined);
    if (isFilledIn(type)) return 'its Content-Type is a template';
    if (file && file.sizeBytes > limits.fixtureFileBytes) return { type, bytes: 'its payload file is too large' };
    const plain = unpacked(file ? readFileSync(file.path) : bytes, headers.get('Content-Encoding'));
    return { type, bytes: isFilledIn(plain.toString()) ? 'its body is a template' : plain };
  } catch (error) {
    if (error instanceof InputError) return 'its payload file is missing';
    throw error;
  }
}
