import { inspect } from 'node:util';
import { sharedLength } from '../../common/difference.js';
import type { Miss } from '../../common/exchange/exchange.js';
import { streamAskedFor } from '../../common/exchange/stream.js';
import { matchOfLabel, operationOf, withOperation } from '../../common/graphql/label.js';
import { resultsFor } from '../../common/graphql/replies.js';
import { show } from '../../common/show.js';
import { unlikeness } from '../../common/spelling.js';
import { allConditions, type Condition } from '../match/conditions.js';
import { operationRulesOf } from '../match/graphql.js';
import { isRules } from '../match/value.js';
import type { MockRequest } from '../model/request.js';
import type { MatchRules } from '../model/types.js';
import { unlessUnjudged } from '../model/unjudged.js';
import { batchCondition } from './operations.js';
import type { Stub } from './stub.js';
import type { StubSet } from './stub-set.js';

export interface NearMiss {
  stub: Stub;
  differences: string[];
}

const inOneLine = { depth: 4, breakLength: Infinity, compact: true };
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
  const operation = operationOf(request)?.slice(0, comparedCharacters);
  for (const stub of shortlist(stubs.all(), path, operation)) {
    const { rules, definition } = stub;
    const failed = [...allConditions(rules), ...batchCondition(rules, definition.reply)]
      .flatMap((condition) => condition.parts?.(request) ?? condition)
      .filter((condition) => !holds(condition));
    const differences = failed.map((condition) => describe(condition, request));
    let distance = failed.reduce((sum, { subject }) => sum + weight(subject, stub, path, operation), 0);
    const { state, scenario } = definition;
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

function writtenOperation({ definition: { request } }: Stub): string | undefined {
  const names = operationRulesOf((request as MatchRules).graphql ?? []).map(({ operation }) => operation);
  return (
    names
      .filter((name) => typeof name === 'string')
      .join(', ')
      .slice(0, comparedCharacters) || undefined
  );
}

function shortlist(stubs: Stub[], path: string, operation: string | undefined): Stub[] {
  if (stubs.length <= shortlistLength) return stubs;
  const sharedStart = (stub: Stub): number => {
    const written = typeof stub.pattern === 'string' ? stub.pattern : writtenPath(stub).replace(/^[^/]*/, '');
    return sharedLength(path, written) - Math.abs(written.length - path.length) / 1000;
  };
  const scoreOf = (stub: Stub): number => {
    const written = operation && writtenOperation(stub);
    return written ? 2 * comparedCharacters - unlikeness(written, operation) : sharedStart(stub);
  };
  const scored = stubs.map((stub) => ({ stub, score: scoreOf(stub) })).sort((a, b) => a.score - b.score);
  return scored.slice(-shortlistLength).map(({ stub }) => stub);
}

/** A wrong path or operation counts for more than any other single difference, and for more the less alike it is. */
function weight(subject: string, stub: Stub, path: string, operation: string | undefined): number {
  if (subject === 'operation' || subject === 'hash' || subject === 'batch')
    return operation === undefined ? 3 : 0.35 + unlikeness(writtenOperation(stub) ?? '', operation);
  if (subject.includes('variable')) return subject === 'any other variable' ? 0.03 : 0.02;
  if (subject !== 'path' && subject !== 'url') return subject === 'method' ? 0.3 : 0.1;
  const segments = path.split('/');
  const filled = writtenPath(stub)
    .slice(0, comparedCharacters)
    .split('/')
    .map((segment, index) => (/^[:*]/.test(segment) ? (segments[index] ?? segment) : segment))
    .join('/');
  return 0.35 + 2 * unlikeness(filled, path);
}

function describe(condition: Condition, request: MockRequest): string {
  const found = condition.read(request).map((value) => value.slice(0, 1000).toString());
  const got = (condition.isJson && found[0]?.slice(0, comparedCharacters)) || show(found.length > 1 ? found : found[0]);
  return `${condition.subject}: expected ${show(condition.expected)}, got ${got}`;
}

export function findMiss(stubs: StubSet, request: MockRequest): Miss {
  const near = closestStub(stubs, request);
  return { closest: near?.stub.description, file: near?.stub.source.file, differences: near?.differences ?? [] };
}

export function describeMiss({ closest, file, differences }: Miss, request: MockRequest): string {
  const { method, target, path } = request;
  const operation = operationOf(request);
  const place = file ? ` (${file})` : '';
  const quoted = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;
  // A route may not begin with two slashes.
  const route = path.startsWith('//')
    ? `{ method: '${method}', path: { equals: ${quoted(path)} } }`
    : quoted(`${method} ${path}`);
  const match = operation ? inspect({ graphql: matchOfLabel(operation) }, inOneLine) : route;
  const stream = streamAskedFor(request);
  const call = stream
    ? `${stream === 'websocket' ? 'webSocket' : 'eventStream'}(${match})`
    : `stub(${match}, ${inspect(operation ? { json: resultsFor(request, { data: {} }) } : { status: 200 }, inOneLine)})`;
  return [
    `No stub answers ${method} ${withOperation(target, operation)}. ${closest === undefined ? 'There are no stubs.' : `Closest: ${closest}${place}`}`,
    ...differences.map((difference) => `  ${difference}`),
    `To answer it: backend.${call}`,
  ].join('\n');
}
