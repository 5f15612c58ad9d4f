import { stringify } from 'yaml';
import type { Exchange } from '../../common/exchange/exchange.js';
import { plainExchange } from '../../common/exchange/json.js';
import { displayPath } from '../../common/files.js';
import { isAsymmetric, show } from '../../common/show.js';
import type { Core } from '../core.js';
import { MockRequest } from '../model/request.js';
import { unlessUnjudged } from '../model/unjudged.js';
import { faultKind } from '../reply/validate.js';
import { closestStub } from '../stubs/closest.js';
import type { Stub } from '../stubs/stub.js';
import type { ExchangeDetail, StubDetail, StubRow, TrafficRow } from './protocol.js';

const shownBytes = 256 * 1024;

export function trafficRow(exchange: Exchange): TrafficRow {
  const { request, response, ...fields } = plainExchange(exchange, 0);
  const miss = exchange.miss && { closest: exchange.miss.closest, differences: exchange.miss.differences };
  delete fields.unmatched;
  const { method, url } = request;
  return { ...fields, method, url, status: response?.status, bytes: response?.body.bytes, miss };
}

export function stubRow({ serial, description, replies, dispatcher, source }: Stub): StubRow {
  const outcomes = replies.map(({ reply }) => faultKind(reply) ?? reply.status ?? 200);
  const reply = dispatcher ? 'function' : outcomes.slice(0, 10).join(', ');
  return { serial, description, reply, file: source.file && displayPath(source.file) };
}

export function stubDetail(stub: Stub): StubDetail {
  const plain = (_: unknown, value: unknown): unknown => {
    if (value instanceof RegExp) return { regex: value.source };
    if (isAsymmetric(value)) return show(value);
    return typeof value === 'function' ? '(a function)' : value;
  };
  return { ...stubRow(stub), yaml: stringify(stub.definition, plain).slice(0, shownBytes) };
}

export function exchangeDetail({ dispatch: { stubs } }: Core, exchange: Exchange): ExchangeDetail {
  const detail = { exchange: plainExchange(exchange, shownBytes) };
  if (!exchange.unmatched) return detail;
  const request = MockRequest.from(exchange.request);
  const answering = unlessUnjudged(() => stubs.find(request));
  if (answering && !answering.dispatcher) return { ...detail, miss: { answeredBy: stubDetail(answering) } };
  const near = closestStub(stubs, request);
  return { ...detail, miss: { closest: near && stubDetail(near.stub), differences: near?.differences ?? [] } };
}
