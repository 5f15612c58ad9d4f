import type { Miss } from '../../common/exchange/exchange.js';
import { show } from '../../common/show.js';
import { editDistance } from '../../common/spelling.js';
import { allConditions, type Condition } from '../match/conditions.js';
import { isRules } from '../match/value.js';
import type { MockRequest } from '../model/request.js';
import { unlessUnjudged } from '../model/unjudged.js';
import type { Stub } from './stub.js';
import type { StubSet } from './stub-set.js';

export interface NearMiss {
  stub: Stub;
  differences: string[];
}

/** Only this many stubs are compared in full, so that a miss stays cheap among ten thousand. */
const shortlistLength = 50;
const comparedCharacters = 200;

export function closestStub(stubs: StubSet, request: MockRequest): NearMiss | undefined {
  const path = request.path.slice(0, comparedCharacters);
  let closest: (NearMiss & { distance: number }) | undefined;
  let gaveUp = false;
  const holds = (condition: Condition): boolean => {
    // Each slow pattern would stall the server again, for the sake of a hint.
    if (gaveUp && typeof condition.expected === 'object') return false;
    const verdict = unlessUnjudged(() => condition.holds(request));
    gaveUp ||= verdict === undefined;
    return verdict === true;
  };
  for (const stub of shortlist(stubs.all(), path)) {
    const failed = allConditions(stub.rules).filter((condition) => !holds(condition));
    const differences = failed.map((condition) => describe(condition, request));
    let distance = failed.reduce((sum, { subject }) => sum + weight(subject, stub, path), 0);
    const { state, scenario } = stub.definition;
    if (!stubs.inState(stub)) differences.push(`state: expected ${show(state)}, got ${show(stubs.stateOf(scenario))}`);
    if (stub.usedUp) differences.push(`it is used up, after ${stub.hits} ${stub.hits === 1 ? 'reply' : 'replies'}`);
    if (differences.length === 0) differences.push('it matches, but its function returned no reply');
    distance += (differences.length - failed.length) * 0.05;
    if (!closest || distance <= closest.distance) closest = { stub, differences, distance };
  }
  return closest;
}

function writtenPath({ pattern, rules }: Stub): string {
  if (typeof pattern === 'string') return pattern;
  if (isRules(rules.path) && rules.path.equals !== undefined) return String(rules.path.equals);
  return typeof rules.url === 'string' ? rules.url : show(rules.path ?? rules.url ?? '');
}

function shortlist(stubs: Stub[], path: string): Stub[] {
  if (stubs.length <= shortlistLength) return stubs;
  const sharedStart = (stub: Stub): number => {
    const written = typeof stub.pattern === 'string' ? stub.pattern : writtenPath(stub).replace(/^[^/]*/, '');
    let length = 0;
    while (length < path.length && written[length] === path[length]) length++;
    return length - Math.abs(written.length - path.length) / 1000;
  };
  const scored = stubs.map((stub) => ({ stub, score: sharedStart(stub) })).sort((a, b) => a.score - b.score);
  return scored.slice(-shortlistLength).map(({ stub }) => stub);
}

/** A wrong path counts for more than any other single difference, and for more the less alike it is. */
function weight(subject: string, stub: Stub, path: string): number {
  if (subject !== 'path' && subject !== 'url') return subject === 'method' ? 0.3 : 0.1;
  const segments = path.split('/');
  const filled = writtenPath(stub)
    .slice(0, comparedCharacters)
    .split('/')
    .map((segment, index) => (/^[:*]/.test(segment) ? (segments[index] ?? segment) : segment))
    .join('/');
  return 0.35 + (2 * editDistance(filled, path)) / Math.max(filled.length, path.length);
}

function describe(condition: Condition, request: MockRequest): string {
  const found = condition.read(request).map((value) => value.slice(0, 1000).toString());
  const got = show(found.length > 1 ? found : found[0]);
  return `${condition.subject}: expected ${show(condition.expected)}, got ${got}`;
}

export function findMiss(stubs: StubSet, request: MockRequest): Miss {
  const near = closestStub(stubs, request);
  return { closest: near?.stub.description, file: near?.stub.source.file, differences: near?.differences ?? [] };
}

export function describeMiss({ closest, file, differences }: Miss, { method, target, path }: MockRequest): string {
  const place = file ? ` (${file})` : '';
  const quoted = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;
  // A route may not begin with two slashes.
  const match = path.startsWith('//')
    ? `{ method: '${method}', path: { equals: ${quoted(path)} } }`
    : quoted(`${method} ${path}`);
  return [
    `No stub answers ${method} ${target}. ${closest === undefined ? 'There are no stubs.' : `Closest: ${closest}${place}`}`,
    ...differences.map((difference) => `  ${difference}`),
    `To answer it: backend.stub(${match}, { status: 200 })`,
  ].join('\n');
}
