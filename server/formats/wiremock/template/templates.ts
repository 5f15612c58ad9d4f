import { isUtf8 } from 'node:buffer';
import { posix } from 'node:path';
import Handlebars from 'handlebars';
import type { Clock } from '../../../clock.js';
import type { Random } from '../../../random.js';
import type { Body } from '../../../reply/body.js';
import type { TemplateHelper } from '../../../reply/template-helpers.js';
import type { MockRequest } from '../../../request.js';
import type { Reply } from '../../../types.js';
import { print, randomUuid, wiremockHelpers } from './helpers.js';
import { requestModel } from './model.js';
import { callsIn, hasArguments, nameOf, parseTemplate } from './parse.js';

const compiledTemplates = 1000;
const printHelper = '$print';

/** Renders the replies that say `template: wiremock`. */
export class WireMockTemplates {
  readonly #helpers: Record<string, TemplateHelper>;
  readonly #compiled = new Map<string, Handlebars.TemplateDelegate>();
  #testStartMs: number | undefined;

  constructor(
    clock: Clock,
    private readonly random: Random,
    ownHelpers: Record<string, TemplateHelper>,
  ) {
    const sources = { random, nowMs: () => clock.now(), testStartMs: () => (this.#testStartMs ??= clock.now()) };
    this.#helpers = { ...wiremockHelpers(sources), ...ownHelpers, [printHelper]: print };
  }

  fill(reply: Reply, request: MockRequest, read: (reply: Reply) => Body): Reply {
    const { parameters = {}, minify } = reply;
    const model = { request: requestModel(request, randomUuid(this.random)), parameters };
    // Each text gets a model of its own, since `assign` writes to it.
    const render = (source: string): string =>
      source.includes('{{') ? this.#compile(source)({ ...model }, { helpers: this.#helpers }) : source;
    const headers = Object.entries(reply.headers ?? {}).map(
      ([name, value]) => [name, [value].flat().map((line) => render(String(line)))] as const,
    );
    const filled: Reply = { ...reply, headers: Object.fromEntries(headers) };
    if (reply.text !== undefined) return { ...filled, text: render(reply.text) };
    if (reply.json !== undefined) {
      const contentType = reply.contentType ?? 'application/json';
      return { ...filled, json: undefined, text: render(JSON.stringify(reply.json)), contentType };
    }
    if (reply.fixture === undefined) return filled;

    const fixture = bodyFileName(render(reply.fixture));
    const { bytes, type, file } = read({ fixture, minify });
    if (file || parameters.disableBodyFileTemplating || !bytes.includes('{{') || !isUtf8(bytes)) {
      return { ...filled, fixture };
    }
    return { ...filled, fixture: undefined, text: render(bytes.toString()), contentType: reply.contentType ?? type };
  }

  reset(): void {
    this.#testStartMs = undefined;
  }

  /** Every tag goes through `print`. Left alone, Handlebars would add up two numbers that stand side by side. */
  #compile(source: string): Handlebars.TemplateDelegate {
    let template = this.#compiled.get(source);
    if (template) return template;
    const program = parseTemplate(source);
    for (const call of [...callsIn(program)]) {
      if (call.type !== 'MustacheStatement') continue;
      const isCall = hasArguments(call) || Object.hasOwn(this.#helpers, nameOf(call));
      const path = { type: 'PathExpression', parts: [printHelper], original: printHelper, depth: 0, loc: call.loc };
      const value = isCall ? { ...call, type: 'SubExpression' } : call.path;
      Object.assign(call, { path, params: [value], hash: undefined });
    }
    if (this.#compiled.size >= compiledTemplates) this.#compiled.clear();
    template = Handlebars.compile(program, { noEscape: true, compat: true, ignoreStandalone: true });
    this.#compiled.set(source, template);
    return template;
  }
}

/** A name under `__files/`, freed of `..` segments. One that leads outside keeps them, and is refused when it is read. */
export function bodyFileName(written: string): string {
  return posix.relative('/root/__files', posix.join('/root/__files', written.replaceAll('\\', '/'))) || '.';
}
