import type Handlebars from 'handlebars';
import { InputError } from '../../common/errors.js';
import { lazyPackage } from '../../common/lazy.js';
import { wiremockDialect } from '../fixtures/dialect.js';
import type { WireMockTemplates } from '../fixtures/wiremock/template/templates.js';
import { isRecord } from '../match/json.js';
import type { Clock } from '../model/clock.js';
import { inMiB, limits } from '../model/limits.js';
import type { Random } from '../model/random.js';
import type { MockRequest } from '../model/request.js';
import type { Reply } from '../model/types.js';
import { readBody } from './body.js';
import type { PayloadFolder } from './payload.js';
import { builtInHelpers, type TemplateHelper } from './template-helpers.js';

export const handlebars = lazyPackage<typeof Handlebars>('handlebars');

/** Handlebars reads the end of `{"a":{{b}}}` as one triple brace. An empty comment keeps the JSON's brace apart. */
export const unambiguous = (source: string): string => source.replace(/(?<!\{)\{\{[^{}]*\}\}(?=\})/g, '$&{{!}}');

const compiledTemplates = 1000;

/** Applies `change` to every string of a JSON value, keys included. */
export function mapStrings(value: unknown, change: (text: string, isKey: boolean) => unknown): unknown {
  if (typeof value === 'string') return change(value, false);
  if (Array.isArray(value)) return value.map((item) => mapStrings(item, change));
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [change(key, true), mapStrings(item, change)]));
}

export class Templates {
  readonly helpers: Record<string, TemplateHelper>;
  /** The user's, which templates of either dialect may call. */
  readonly ownHelpers: Record<string, TemplateHelper> = {};
  readonly #compiled = new Map<string, Handlebars.TemplateDelegate>();

  #wiremock: WireMockTemplates | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly random: Random,
  ) {
    this.helpers = builtInHelpers(clock, random);
  }

  /** The reply with its templates rendered. In `json` each string is rendered alone, so the result stays JSON. */
  fill(reply: Reply, request: MockRequest, folders: readonly PayloadFolder[]): Reply {
    if (reply.template === 'wiremock') {
      this.#wiremock ??= new (wiremockDialect().WireMockTemplates)(this.clock, this.random, this.ownHelpers);
      return this.#wiremock.fill(reply, request, (named) => readBody(named, folders));
    }
    const model = { request: requestModel(request), token: { subject: request.exchange?.token?.subject } };
    const render = (source: string): string =>
      source.includes('{{')
        ? this.#compile(source)(model, { helpers: { ...this.helpers, ...this.ownHelpers } })
        : source;
    const typed = (source: string, isKey: boolean): unknown =>
      !isKey && /^\{\{json [^{}]*\}\}$/.test(source) ? JSON.parse(render(source)) : render(source);
    const filled: Reply = { ...reply, headers: mapStrings(reply.headers, render) as Reply['headers'] };
    if (reply.text !== undefined) filled.text = render(reply.text);
    if (reply.json !== undefined) filled.json = mapStrings(reply.json, typed);
    if (reply.fixture === undefined) return filled;

    const { bytes, type, file } = readBody({ fixture: render(reply.fixture), minify: reply.minify }, folders);
    const isText = /^text\/|json|xml|javascript/.test(type ?? '');
    if (file && isText && !reply.fixture.includes('{{')) {
      throw new InputError(`${reply.fixture} is over ${inMiB(limits.inMemoryPayloadBytes)}, too large for a template.`);
    }
    if (file) return { ...filled, fixture: render(reply.fixture) };
    const body = isText && bytes.includes('{{') ? Buffer.from(render(bytes.toString())) : bytes;
    return { ...filled, fixture: undefined, bytes: body, contentType: reply.contentType ?? type };
  }

  reset(): void {
    this.#wiremock?.reset();
  }

  #compile(source: string): Handlebars.TemplateDelegate {
    let template = this.#compiled.get(source);
    if (!template) {
      if (this.#compiled.size >= compiledTemplates) this.#compiled.clear();
      this.#compiled.set(source, (template = handlebars().compile(unambiguous(source), { noEscape: true })));
    }
    return template;
  }
}

function requestModel(request: MockRequest): object {
  const firstValues = (values: URLSearchParams): object => Object.fromEntries([...values].reverse());
  const { method, url, origin, host, path, params, headers } = request;
  return {
    ...{ method, url, origin, host, path, params, headers },
    query: firstValues(request.query),
    cookies: firstValues(request.cookies),
    form: firstValues(request.form()),
    body: request.text(),
    json: request.json(),
  };
}
