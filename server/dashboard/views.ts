import { createHash } from 'node:crypto';
import { stringify } from 'yaml';
import type { Exchange } from '../../common/exchange/exchange.js';
import { plainExchange } from '../../common/exchange/json.js';
import { contractLines } from '../../common/exchange/line.js';
import { displayPath } from '../../common/files.js';
import { operationOf, withOperation } from '../../common/graphql/label.js';
import { asksForDocument } from '../../common/graphql/replies.js';
import { asData } from '../admin/views.js';
import type { Core } from '../core.js';
import { describeMatch } from '../match/rules.js';
import { isRecord, parseJson } from '../model/json.js';
import { MockRequest } from '../model/request.js';
import { faultKind } from '../reply/validate.js';
import { closestStub } from '../stubs/closest.js';
import type { Stub } from '../stubs/stub.js';
import { editStart } from './edits.js';
import { answeringStub, routeOf } from './matches.js';
import type { ExchangeDetail, StubDetail, StubRow, TrafficRow } from './protocol.js';
import { placeholderBody } from './save-miss.js';

const shownBytes = 256 * 1024;

function flawOf(exchange: Exchange): TrafficRow['flaw'] {
  const { request, response, contract } = exchange;
  if (request.bodyError) return 'bad upload';
  if (contract?.breaches ?? contract?.drift) return 'contract';
  // Looking for the word first spares parsing most replies.
  if (!response?.body.includes('"errors"') || !operationOf(request) || asksForDocument(exchange)) return undefined;
  const hasErrors = (result: unknown): boolean => isRecord(result) && [result.errors ?? []].flat().length > 0;
  return [parseJson(response.body.toString())].flat().some(hasErrors) ? 'GraphQL errors' : undefined;
}

export function trafficRow(exchange: Exchange): TrafficRow {
  const { request, response, ...fields } = plainExchange(exchange, 0);
  const miss = exchange.miss && {
    closest: exchange.miss.closest,
    differences: exchange.miss.differences,
    digest: createHash('sha1').update(exchange.request.url).update(exchange.request.body).digest('base64url'),
  };
  delete fields.unmatched;
  delete fields.contract;
  const { method, operation } = request;
  const url = withOperation(request.url, operation);
  return {
    ...fields,
    method,
    url,
    status: response?.status,
    bytes: response?.body.bytes,
    miss,
    flaw: flawOf(exchange),
  };
}

export function stubRow({ serial, description, replies, dispatcher, source }: Stub): StubRow {
  const outcomes = replies.map(({ reply }) => faultKind(reply) ?? reply.status ?? 200);
  const reply = dispatcher ? 'function' : outcomes.slice(0, 10).join(', ');
  return { serial, description, reply, file: source.file && displayPath(source.file) };
}

export function stubDetail(stub: Stub): StubDetail {
  const plain = (_: unknown, value: unknown): unknown => (typeof value === 'function' ? '(a function)' : asData(value));
  return { ...stubRow(stub), yaml: stringify(stub.definition, plain).slice(0, shownBytes) };
}

export function exchangeDetail(core: Core, exchange: Exchange): ExchangeDetail {
  const request = MockRequest.from(exchange.request);
  const detail = {
    exchange: plainExchange(exchange, shownBytes),
    contractLines: contractLines(exchange),
    flaw: flawOf(exchange),
    route: describeMatch(routeOf(request, core)),
  };
  if (!exchange.unmatched) return { ...detail, edit: editStart(core, exchange) };
  const answering = answeringStub(core, request);
  if (answering) return { ...detail, miss: { answeredBy: stubDetail(answering) } };
  const near = closestStub(core.dispatch.stubs, request);
  const closest = near && stubDetail(near.stub);
  return { ...detail, miss: { closest, differences: near?.differences ?? [], placeholder: placeholderBody(request) } };
}
