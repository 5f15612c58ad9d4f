import { isUtf8 } from 'node:buffer';
import type Handlebars from 'handlebars';
import { LRUCache } from 'lru-cache';
import { InputError } from '../../common/errors.js';
import { lazyPackage } from '../../common/lazy.js';
import { isRecord, parseExactJson } from '../model/json.js';
import { inMiB, limits } from '../model/limits.js';
import type { MockRequest } from '../model/request.js';
import type { StreamStep } from '../model/stream-fields.js';
import type { Reply } from '../model/types.js';
import { isTextType, readBody, type Body } from './body.js';
import type { PayloadFolder } from './payload.js';
import { onPlainNumbers, type TemplateHelper } from './template-helpers.js';

export const handlebars = lazyPackage<typeof Handlebars>('handlebars');

/** Handlebars reads the end of `{"a":{{b}}}` as one triple brace. An empty comment keeps the JSON's brace apart. */
export const unambiguous = (source: string): string => source.replace(/(?<!\{)\{\{[^{}]*\}\}(?=\})/g, '$&{{!}}');

/** Handlebars would add up two numbers that stand side by side. An empty value between them makes them text. */
const apart = (source: string): string => source.replace(/\}\}(?=\{\{(?!\{\{))/g, '$&{{undefined}}');

/** To Handlebars an ExactNumber is an object, so it would take `0.0` for true. */
export const conditionals = (): Record<string, TemplateHelper> =>
  onPlainNumbers({
    if: handlebars().helpers.if as TemplateHelper,
    unless: handlebars().helpers.unless as TemplateHelper,
  });

const compiled = new LRUCache<string, Handlebars.TemplateDelegate>({
  max: 1000,
  memoMethod: (source) => handlebars().compile(apart(unambiguous(source)), { noEscape: true }),
});

/** Applies `change` to every string of a JSON value, keys included. */
export function mapStrings(value: unknown, change: (text: string, isKey: boolean) => unknown): unknown {
  if (typeof value === 'string') return change(value, false);
  if (Array.isArray(value)) return value.map((item) => mapStrings(item, change));
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [change(key, true), mapStrings(item, change)]));
}

/** Renders the replies that are written in another tool's template language. */
export interface TemplateDialect {
  fill(reply: Reply, request: MockRequest, read: (reply: Reply) => Body): Reply;
  reset(): void;
}

interface Renderers {
  render: (source: string) => string;
  /** For a string of a JSON value, which `{{json ...}}` may turn into any other value. */
  typed: (source: string, isKey: boolean) => unknown;
}

export class Templates {
  #wiremock: TemplateDialect | undefined;
  #allHelpers: Record<string, TemplateHelper> | undefined;

  constructor(
    private readonly helpers: Record<string, TemplateHelper>,
    private readonly loadWireMock: () => TemplateDialect,
  ) {}

  /** The reply with its templates rendered. In `json` each string is rendered alone, so the result stays JSON. */
  fill(reply: Reply, request: MockRequest, folders: readonly PayloadFolder[]): Reply {
    if (reply.template === 'wiremock') {
      this.#wiremock ??= this.loadWireMock();
      return this.#wiremock.fill(reply, request, (named) => readBody(named, folders));
    }
    const { render, typed } = this.#renderers(request);
    const filled = { ...reply };
    if (reply.headers) filled.headers = mapStrings(reply.headers, render) as Reply['headers'];
    if (reply.text !== undefined) filled.text = render(reply.text);
    if (reply.json !== undefined) filled.json = mapStrings(reply.json, typed);
    if (reply.fixture === undefined) return filled;

    const { bytes, type, file } = readBody({ fixture: render(reply.fixture), minify: reply.minify }, folders);
    const isText = isTextType(type);
    if (file && isText && !reply.fixture.includes('{{')) {
      throw new InputError(`${reply.fixture} is over ${inMiB(limits.inMemoryPayloadBytes)}, too large for a template.`);
    }
    if (file) return { ...filled, fixture: render(reply.fixture) };
    const body = isText && bytes.includes('{{') && isUtf8(bytes) ? Buffer.from(render(bytes.toString())) : bytes;
    return { ...filled, fixture: undefined, bytes: body, contentType: reply.contentType ?? type };
  }

  /** A stream's step with its templates rendered. `message` is the one from the app that the step follows. */
  fillStep(step: StreamStep, request: MockRequest, message: string | undefined): StreamStep {
    const { render, typed } = this.#renderers(request, message);
    // An id is one line of an event, whatever the request holds.
    const id = step.id === undefined ? undefined : render(String(step.id)).replace(/[\r\n\0]/g, ' ');
    return { ...step, id, text: step.text && render(step.text), json: mapStrings(step.json, typed) };
  }

  reset(): void {
    this.#wiremock?.reset();
  }

  #renderers(request: MockRequest, text?: string): Renderers {
    const model = {
      request: requestModel(request),
      token: { subject: request.exchange?.token?.subject },
      message: text === undefined ? undefined : { text, json: parseExactJson(text) },
    };
    const helpers = (this.#allHelpers ??= { ...conditionals(), ...this.helpers });
    const render = (source: string): string =>
      source.includes('{{') ? compiled.memo(source)(model, { helpers }) : source;
    const typed = (source: string, isKey: boolean): unknown =>
      !isKey && /^\{\{json [^{}]*\}\}$/.test(source) ? parseExactJson(render(source)) : render(source);
    return { render, typed };
  }
}

export function requestModel(request: MockRequest): object {
  const firstValues = (values: URLSearchParams): object =>
    values.size === 0 ? {} : Object.fromEntries([...values].reverse());
  return {
    method: request.method,
    url: request.url,
    origin: request.origin,
    host: request.host,
    path: request.path,
    params: request.params,
    headers: request.headers,
    query: firstValues(request.query),
    cookies: firstValues(request.cookies),
    form: firstValues(request.form()),
    body: request.text(),
    json: parseExactJson(request.text()),
  };
}
