import { statSync } from 'node:fs';
import { InputError } from '../../common/errors.js';
import type { ContractVerdict, Exchange, ReplyVariant } from '../../common/exchange/exchange.js';
import { streamAskedFor } from '../../common/exchange/stream.js';
import type { CompiledFixture } from '../fixtures/compile.js';
import { readDescription, type Description } from '../fixtures/openapi/description.js';
import { nameOf, type Operation } from '../fixtures/openapi/operations.js';
import type { Found } from '../fixtures/openapi/routes.js';
import { unpacked } from '../model/codings.js';
import { MockRequest } from '../model/request.js';
import { bodyFlaws } from './body.js';
import { fixtureDrift, type Drift } from './drift.js';
import { Judge, leastFlawed, unchecked, type Flaw } from './flaws.js';
import { parameterFlaws, pathFlaws } from './parameters.js';
import { Places } from './places.js';
import { eventStreamBody, replyFlaws } from './reply.js';
import { replyVariants } from './variants.js';

/** An OpenAPI description, and the checks of traffic and fixtures against it. */
export class Contract {
  readonly description: Description;
  readonly places: Places;
  readonly requests: Judge;
  readonly replies: Judge;
  /** For each exchange whose reply is still to be checked: the operations that suit its request best. */
  readonly #open = new WeakMap<Exchange, Operation[]>();

  constructor(file: string) {
    if (!statSync(file, { throwIfNoEntry: false })?.isFile())
      throw new InputError(`${file}: there is no such file. A contract is one OpenAPI file, in YAML or JSON.`);
    this.description = readDescription(file);
    if (this.description.operations.length === 0)
      throw new InputError(`${file}: it has no operation under "paths", so nothing could be checked against it.`);
    this.places = new Places(this.description);
    this.requests = new Judge(this.description, 'request');
    this.replies = new Judge(this.description, 'response');
    // Loads the validator now, and not while the app waits for its first reply.
    this.replies.fits({}, null);
  }

  /**
   * To be called at each change of an exchange. Returns whether it has added to the verdict.
   * @param issuer the token issuer stands for a server of its own, unless the contract has its paths.
   */
  follow(exchange: Exchange, issuer: { serves(request: MockRequest): boolean }): boolean {
    const request = MockRequest.from(exchange.request);
    const isNew = !exchange.contract && request.method !== 'CONNECT';
    if (isNew) {
      const isApart = (): boolean => streamAskedFor(request) === 'websocket' || issuer.serves(request);
      const best = leastFlawed(guarded(() => this.#judge(request, isApart)));
      this.#open.set(
        exchange,
        best.flatMap(({ operation }) => operation ?? []),
      );
      exchange.contract = verdictOf(best[0]);
    }
    const operations = (exchange.endedAt ?? exchange.stream) !== undefined && this.#open.get(exchange);
    if (!operations || operations.length === 0) return isNew;
    this.#open.delete(exchange);
    const judged = (operation: Operation): Judged => ({ operation, flaws: this.#drift(exchange, request, operation) });
    const [{ operation, flaws }] = leastFlawed(guarded(() => operations.map(judged)));
    const named = operation && { operation: nameOf(operation) };
    Object.assign(exchange.contract as ContractVerdict, named, listed(flaws, 'drift', 'replyUnchecked'));
    return true;
  }

  /** Other replies that the backend may give to this request. Each fits the description. */
  variantsOf(exchange: Exchange): ReplyVariant[] {
    const { method, host, target } = MockRequest.from(exchange.request);
    const { found } = this.places.of([method], host, target);
    const operation = found.find((one) => nameOf(one.operation) === exchange.contract?.operation)?.operation;
    return operation ? replyVariants(this.description, this.replies, operation, exchange) : [];
  }

  driftIn(fixtures: CompiledFixture[]): Drift {
    return fixtureDrift(this, fixtures);
  }

  #judge(request: MockRequest, isApart: () => boolean): Judged[] {
    const { found, flaws } = this.places.of([request.method], request.host, request.target);
    if (found.length === 0) return [{ flaws: flaws.length > 0 && isApart() ? [] : flaws }];
    return found.map((one) => ({ operation: one.operation, flaws: this.#breaches(request, one) }));
  }

  #breaches(request: MockRequest, found: Found): Flaw[] {
    const { body } = found.operation;
    const flaws = [...pathFlaws(this.requests, found), ...parameterFlaws(this.requests, found.operation, request)];
    const type = request.header('content-type');
    const bytes = request.bodyError?.replace(/^The request (.*)\.$/s, 'the $1') ?? request.body;
    // A form with no field is no bytes at all.
    if (bytes.length === 0 && !/x-www-form-urlencoded/i.test(body?.required ? (type ?? '') : ''))
      return body?.required ? [...flaws, { text: 'the body is missing' }] : flaws;
    if (body && Object.keys(body.content).length > 0)
      return [...flaws, ...bodyFlaws(this.requests, body.content, { type, bytes })];
    // Clients want some body for a POST, and are given an empty one.
    const isBlank = bytes.length < 10 && ['', '{}', '""', 'null'].includes(String(bytes).trim());
    return isBlank ? flaws : [...flaws, ...unchecked('the body is not described')];
  }

  #drift(exchange: Exchange, request: MockRequest, operation: Operation): Flaw[] {
    const { response, fault, unmatched, error, token, stream } = exchange;
    const isIssuers = token && (token.action !== 'guard' || token.result !== 'ok');
    if (!response || (fault ?? unmatched ?? error) || isIssuers || request.isIntercepted) return [];
    if (stream) return stream.kind === 'websocket' ? [] : replyFlaws(this.replies, operation, 200, eventStreamBody);
    const { status, headers, body, bodyBytes } = response;
    const bytes =
      body.length < bodyBytes
        ? 'the body is too large to keep'
        : unpacked(body, headers['content-encoding']?.toString());
    const sent = request.method === 'HEAD' ? undefined : { type: headers['content-type']?.toString(), bytes };
    return replyFlaws(this.replies, operation, status, sent);
  }
}

interface Judged {
  operation?: Operation;
  flaws: Flaw[];
}

/** A schema that the validator cannot take must cost a verdict, and not the reply. */
function guarded(judge: () => Judged[]): Judged[] {
  try {
    return judge();
  } catch (error) {
    return [{ flaws: unchecked(`the check failed: ${(error as Error).message.replace(/\.$/, '')}`) }];
  }
}

function listed(
  flaws: Flaw[],
  broken: 'breaches' | 'drift',
  open: 'unchecked' | 'replyUnchecked',
): Partial<ContractVerdict> {
  const lists: Partial<ContractVerdict> = {};
  for (const { text, unchecked } of flaws) (lists[unchecked ? open : broken] ??= []).push(text);
  return lists;
}

function verdictOf({ operation, flaws }: Judged): ContractVerdict {
  const lists = listed(flaws, 'breaches', 'unchecked');
  const result = lists.breaches ? 'breaks' : lists.unchecked ? 'unchecked' : operation ? 'fits' : 'elsewhere';
  return { result, ...(operation && { operation: nameOf(operation) }), ...lists };
}
