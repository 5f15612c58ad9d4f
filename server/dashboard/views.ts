import { relative } from 'node:path';
import { stringify } from 'yaml';
import type { Exchange } from '../../common/exchange/exchange.js';
import { plainExchange } from '../../common/exchange/json.js';
import { isInside } from '../../common/files.js';
import type { Core } from '../core.js';
import { MockRequest } from '../model/request.js';
import { faultKind } from '../reply/validate.js';
import { closestStub } from '../stubs/closest.js';
import type { Stub } from '../stubs/stub.js';
import type { ExchangeDetail, StubDetail, StubRow, TrafficRow } from './protocol.js';

const shownBytes = 256 * 1024;

export const shortPath = (file: string): string => (isInside(process.cwd(), file) ? relative('.', file) : file);

export function trafficRow(exchange: Exchange): TrafficRow {
  const { id, state, receivedAt, endedAt, stub, fault, request, response, unmatched } = exchange;
  const { method, url } = request;
  const [status, bytes, miss] = [response?.status, response?.bodyBytes, unmatched ? readMiss(unmatched) : undefined];
  return { id, state, receivedAt, endedAt, stub, fault, method, url, status, bytes, miss };
}

/** Reads the text of the 404, since finding the closest stub again for thousands of rows would stall the server. */
function readMiss(unmatched: string): TrafficRow['miss'] {
  const [first = '', ...rest] = unmatched.split('\n');
  return {
    closest: /\. Closest: (.*?)(?: \((?:\/|\w:\\).*\))?$/.exec(first)?.[1],
    differences: rest.filter((line) => line.startsWith(' ')).map((line) => line.trim()),
  };
}

export function stubRow({ serial, description, steps, dispatcher, source }: Stub): StubRow {
  const replies = steps.map(({ reply }) => faultKind(reply) ?? reply.status ?? 200);
  const reply = dispatcher ? 'function' : replies.slice(0, 10).join(', ');
  return { serial, description, reply, file: source.file && shortPath(source.file) };
}

export function stubDetail(stub: Stub): StubDetail {
  const plain = (_: unknown, value: unknown): unknown =>
    typeof value === 'function' ? '(a function)' : value instanceof RegExp ? { regex: value.source } : value;
  return { ...stubRow(stub), yaml: stringify(stub.definition, plain).slice(0, shownBytes) };
}

export function exchangeDetail({ dispatch: { stubs } }: Core, exchange: Exchange): ExchangeDetail {
  const detail = { exchange: plainExchange(exchange, shownBytes) };
  if (!exchange.unmatched) return detail;
  const request = MockRequest.from(exchange.request);
  const answering = stubs.find(request);
  if (answering && !answering.dispatcher) return { ...detail, miss: { answeredBy: stubDetail(answering) } };
  const near = closestStub(stubs, request);
  return { ...detail, miss: { closest: near && stubDetail(near.stub), differences: near?.differences ?? [] } };
}
