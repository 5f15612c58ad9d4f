import { InputError } from '../../common/errors.js';
import {
  allHold,
  otherConditions,
  paramsPattern,
  pathCondition,
  readsBody,
  type Condition,
} from '../match/conditions.js';
import { describeMatch, toRules } from '../match/rules.js';
import { constantFields, promptFields } from '../model/reply-fields.js';
import type { MockRequest } from '../model/request.js';
import type { Dispatcher, FaultKind, MatchRules, Reply, StubDefinition } from '../model/types.js';
import type { ConstantResponse } from '../reply/constant.js';
import type { PayloadFolder } from '../reply/payload.js';
import type { Answer } from '../reply/render.js';
import { faultKind, validateReply } from '../reply/validate.js';
import { indexKey, type IndexKey } from './index-key.js';
import { batchCondition, operationRank } from './operations.js';

/** A later layer wins over an earlier one, whatever their priorities. Only `base` survives a reset. */
export const layers = ['base', 'loaded', 'added'] as const;
export type Layer = (typeof layers)[number];

/** Where stubs came from. One object serves all the stubs of a file. */
export interface StubSource {
  layer: Layer;
  file?: string;
  folders?: readonly PayloadFolder[];
  /** `newest`: being more specific earns nothing. */
  precedence?: 'specific' | 'newest';
  /** Set for a description, which gives way to every other stub, of any layer. */
  yields?: boolean;
}

/** One reply of a sequence. */
export interface StubReply extends Answer {
  /** Whether the reply is sent whole and at once. */
  prompt: boolean;
  /** Whether it is also the same bytes every time. They are then kept, as they are first needed. */
  constant: boolean;
  plain: ConstantResponse | undefined;
  gzipped: ConstantResponse | undefined;
}

const connectionFaults: (FaultKind | undefined)[] = ['close-at-start', 'stall-at-start', 'fail-handshake'];
const uploadFaults: (FaultKind | undefined)[] = ['close-during-upload', 'ignore-upload', 'continue'];

export const actsOnUpload = (reply: Reply): boolean =>
  !!reply.uploadThrottle || uploadFaults.includes(faultKind(reply));
export const actsOnConnection = (reply: Reply): boolean => connectionFaults.includes(faultKind(reply));

export const priorityOf = ({ priority = 5 }: StubDefinition): number => priority;

const opensWebSocket = (reply: Reply | Dispatcher): boolean => (reply as Reply | undefined)?.webSocket !== undefined;
const handshake = { equals: 'websocket', ignoreCase: true };

const none: readonly never[] = [];
let created = 0;

export class Stub {
  readonly serial = ++created;
  readonly dispatcher: Dispatcher | undefined;
  readonly replies: readonly StubReply[] = none;
  readonly pattern: string | RegExp | undefined;
  readonly specificity: number;
  /** Among equals the highest wins. Give a replacement its predecessor's, before adding it, to keep that place. */
  order = this.serial;
  hits = 0;
  readonly #method: string | string[] | undefined;
  readonly #conditions: readonly Condition[];

  /** Throws an InputError when the definition is malformed. */
  constructor(
    readonly definition: StubDefinition,
    readonly source: StubSource,
  ) {
    const { reply } = definition;
    const rules = this.rules;
    const key = indexKey(rules);
    const others = otherConditions(rules);
    const conditions = [...(key.decisive ? [] : pathCondition(rules)), ...others, ...batchCondition(rules, reply)];
    this.#method = rules.method;
    this.#conditions = conditions.length > 0 ? conditions : none;
    this.pattern = paramsPattern(rules);
    const narrowing = others.length + Number(!!rules.method) + Number(definition.state !== undefined);
    this.specificity = source.precedence === 'newest' ? 0 : (key.specificity + operationRank(rules)) * 1000 + narrowing;
    if (typeof reply === 'function') {
      this.dispatcher = reply;
    } else {
      this.replies = (Array.isArray(reply) ? reply : [reply]).map((one) => toStubReply(one, rules, source));
      if (this.replies.length === 0) throw new InputError('A sequence needs at least one reply.');
    }
  }

  get id(): string {
    return this.definition.id ?? `stub-${this.serial}`;
  }

  get description(): string {
    return this.definition.name ?? describeMatch(this.definition.request);
  }

  /** Worked out on demand: ten thousand stubs should not each keep a copy. */
  get rules(): MatchRules {
    const { request, reply } = this.definition;
    const rules = toRules(request);
    // An API often has its WebSocket on the same path as its plain requests.
    const isWebSocket = Array.isArray(reply) ? reply.every(opensWebSocket) : opensWebSocket(reply);
    return isWebSocket ? { ...rules, headers: { upgrade: handshake, ...rules.headers } } : rules;
  }

  get key(): IndexKey {
    return indexKey(this.rules);
  }

  /** The reply that is due. Undefined for a dispatcher, and once a sequence is used up. */
  get due(): StubReply | undefined {
    let left = this.hits;
    for (const one of this.replies) {
      left -= one.reply.times ?? (one === this.replies[this.replies.length - 1] ? Infinity : 1);
      if (left < 0) return one;
    }
    return undefined;
  }

  get usedUp(): boolean {
    return this.dispatcher === undefined && this.due === undefined;
  }

  /** For a request that the index has led here. */
  accepts(request: MockRequest): boolean {
    const method = this.#method;
    if (method !== undefined && method !== request.method) {
      if (typeof method === 'string' || !method.includes(request.method)) return false;
    }
    return this.#conditions === none || judge(this, this.#conditions, request);
  }

  outranks(other: Stub): boolean {
    const lead =
      Number(other.source.yields ?? false) - Number(this.source.yields ?? false) ||
      layers.indexOf(this.source.layer) - layers.indexOf(other.source.layer) ||
      priorityOf(other.definition) - priorityOf(this.definition) ||
      this.specificity - other.specificity ||
      this.order - other.order;
    return lead > 0;
  }
}

/** As `allHold`. If that throws, the exchange is left with the name of whoever was asking. */
export function judge(asker: { description: string }, conditions: readonly Condition[], request: MockRequest): boolean {
  try {
    return allHold(conditions, request);
  } catch (error) {
    // The fault that cut the upload short is already due, and must still be played.
    if (request.arrival?.cutShort) return false;
    if (request.exchange && request.exchange.endedAt === undefined) request.exchange.stub = asker.description;
    throw error;
  }
}

function toStubReply(reply: Reply, rules: MatchRules, { folders }: StubSource): StubReply {
  validateReply(reply);
  if (actsOnConnection(reply)) {
    const { host, path, ...rest } = rules;
    const failsTls = faultKind(reply) === 'fail-handshake';
    if (Object.values(rest).some(Boolean) || (path !== undefined && path !== '/*') || (host && !failsTls)) {
      const routes = failsTls ? '"*" or "HOST/*"' : '"*"';
      throw new InputError(
        `The fault ${faultKind(reply)} acts before any request is read, so its route must be ${routes}.`,
      );
    }
  }
  if (reply.webSocket && (![rules.method ?? 'GET'].flat().includes('GET') || readsBody(rules))) {
    throw new InputError('A WebSocket begins with a GET that has no body, so this request could never become one.');
  }
  if (actsOnUpload(reply) && readsBody(rules)) {
    throw new InputError('This reply acts before the upload is read, so its request cannot match on the body.');
  }
  const fields = Object.keys(reply);
  // A file that is sent with `gzip` is read for each request. So are WireMock's, which its clients replace by upload.
  const constant = fields.every((field) => field in constantFields) && !(reply.gzip && reply.fixture);
  const prompt = fields.every((field) => field in promptFields);
  return { reply, folders, prompt, constant, plain: undefined, gzipped: undefined };
}
