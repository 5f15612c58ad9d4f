// What a count or an order goes through. Exchanges and GraphQL operations are not one to one.
import type { Exchange, JournalRequest } from '../../common/exchange/exchange.js';
import { withoutHandshakes } from '../../common/graphql/replies.js';
import { graphqlOf } from '../../common/graphql/request.js';
import { isRecord, parseExactJson, stringifyJson } from '../model/json.js';
import type { Match } from '../model/match-fields.js';
import { MockRequest } from '../model/request.js';
import { isGraphqlMatch, places } from './graphql.js';

interface Counted {
  exchange: Exchange;
  request: MockRequest;
  at: number;
}

/** Stand-ins for further operations of a request that has been counted. Only a match of operations may see them. */
export const furtherOperations = new WeakSet<MockRequest>();

function inRequest(exchange: Exchange): Counted[] {
  const request = MockRequest.from(exchange.request);
  const { operations = [], isBatch } = graphqlOf(request) ?? {};
  const standIns = (isBatch ? operations : []).map((_, index) => {
    const standIn = MockRequest.from({ ...request, rawBody: request.rawBody });
    standIn.bindExchange(exchange, request.arrival);
    places.set(standIn, index);
    if (index > 0) furtherOperations.add(standIn);
    return standIn;
  });
  return (isBatch ? standIns : [request]).map((request) => ({ exchange, request, at: exchange.receivedAt }));
}

/** `subscribe` starts an operation in graphql-transport-ws, and `start` in the older graphql-ws. */
function inMessages(exchange: Exchange): Counted[] {
  const { stream, request: upgrade } = exchange;
  if (stream?.kind !== 'websocket') return [];
  const posted = (at: number, content: Partial<JournalRequest>): Counted => {
    const request = MockRequest.from({ method: 'POST', url: upgrade.url, headers: upgrade.headers, ...content });
    furtherOperations.add(request);
    return { exchange, request, at };
  };
  const started = stream.messages.flatMap(({ from, at, text = '' }) => {
    const message = from === 'app' && parseExactJson(text);
    if (!isRecord(message) || (message.type !== 'subscribe' && message.type !== 'start')) return [];
    return [posted(at, { body: Buffer.from(stringifyJson(message.payload ?? {})) })];
  });
  const isDeclared = /graphql/i.test(`${String(upgrade.headers['sec-websocket-protocol'])} ${upgrade.url}`);
  const isGraphql = isDeclared || started.some(({ request }) => graphqlOf(request));
  if (!isGraphql || (!stream.omitted && stream.stalledAt === undefined)) return started;
  return [...started, posted(Infinity, { bodyError: 'Its WebSocket may have had messages that the journal lacks.' })];
}

/** For matches of operations, a handshake is one, a batch is several, and so may a WebSocket be. */
export function countedFor(matches: Match[], exchanges: Exchange[]): { exchange: Exchange; request: JournalRequest }[] {
  if (!matches.some(isGraphqlMatch)) return exchanges.map((exchange) => ({ exchange, request: exchange.request }));
  const sent = withoutHandshakes(exchanges).flatMap(inRequest);
  const messages = exchanges.flatMap(inMessages);
  return messages.length > 0 ? [...sent, ...messages].sort((a, b) => a.at - b.at) : sent;
}
