import { portablePath } from '../../common/files.js';
import type { Change } from '../../server/page-host.js';
import { durationOf } from '../journey/duration.js';
import { literal, wrappedLiteral } from '../journey/source.js';

type Of<Type> = Extract<Change, { type: Type }>;

const argumentsOf = (...values: unknown[]): string =>
  values
    .filter((value) => value !== undefined)
    .map(wrappedLiteral)
    .join(', ');

/** Writes the changes that the page made to the server, in order. A handle gets a name only if it is used again. */
export class ChangeSource {
  /** What has to be in place before the app starts. */
  readonly setUp: string[] = [];
  readonly #names = new Map<string, string>();
  readonly #ended: Set<string | undefined>;

  constructor(changes: Change[]) {
    this.#ended = new Set(
      changes.map((change) =>
        change.type === 'remove' ? change.id : 'replaces' in change ? change.replaces : undefined,
      ),
    );
  }

  linesOf(change: Change): string[] {
    switch (change.type) {
      case 'fixture':
        return this.#answer(change);
      case 'stub': {
        const stub = `backend.stub(${argumentsOf(change.match, change.reply, change.options)});`;
        return [...this.#end(change.replaces), this.#named('edit', change.id, stub)];
      }
      case 'fault': {
        const fields = literal(change.reply).slice(1, -1).trim();
        const reply = change.onTop ? `async (_, next) => ({ ...(await next()), ${fields} })` : literal(change.reply);
        const intercept = `backend.intercept(${literal(change.route)}, ${reply});`;
        return [...this.#end(change.replaces), this.#named('fault', change.id, intercept)];
      }
      case 'hold':
        return [this.#named('hold', change.id, `backend.hold(${literal(change.match)});`)];
      case 'remove':
        return this.#end(change.id);
      case 'expire':
        return [`backend.issuer().expireTokens(${literal(change.kind)});`];
      case 'clock':
        return [`await clock.advance(${literal(durationOf(change.ms))});`];
      case 'stream':
        return this.#streamStep(change);
    }
  }

  /** The app met a 404 until now, and the later steps depend on what it made of that. */
  #answer({ match, file, served }: Of<'fixture'>): string[] {
    const name = this.#name('miss', file);
    this.setUp.push(
      `const ${name} = backend.intercept(${literal(match)}, { status: 404 }); // It had no fixture at first.`,
    );
    return [`${name}.remove();`, ...(served ? [] : [`await backend.load(${literal(portablePath(file))});`])];
  }

  /** A spec can drive only a stream that its own handle has accepted, so that takes over the fixture's script. */
  #streamStep({ kind, match, script, step }: Of<'stream'>): string[] {
    const isSocket = kind === 'websocket';
    const given = argumentsOf(match, Object.keys(script).length > 0 ? script : undefined);
    const opening = `backend.${isSocket ? 'webSocket' : 'eventStream'}(${given});`;
    const isNew = !this.#names.has(opening);
    const name = this.#name(isSocket ? 'socket' : 'events', opening);
    if (isNew) this.setUp.push(`const ${name} = ${opening}`);
    const { text, event, close, fault } = step as {
      text?: string;
      event?: string;
      close?: true | number;
      fault?: string;
    };
    if (fault) return [`${name}.${fault}();`];
    if (close) return [`${name}.close(${isSocket && close !== true ? close : ''});`];
    return [`${name}.send(${literal(isSocket ? text : { data: text, ...(event && { event }) })});`];
  }

  #named(stem: string, id: string, call: string): string {
    return this.#ended.has(id) ? `const ${this.#name(stem, id)} = ${call}` : call;
  }

  /** A stopped test's own stubs and holds have names that only it knows. */
  #end(id: string | undefined): string[] {
    const name = id && this.#names.get(id);
    return name ? [`${name}.${name.startsWith('hold') ? 'release' : 'remove'}();`] : [];
  }

  #name(stem: string, key: string): string {
    const count = [...this.#names.values()].filter((name) => name.startsWith(stem)).length;
    if (!this.#names.has(key)) this.#names.set(key, count === 0 ? stem : `${stem}${count + 1}`);
    return this.#names.get(key) as string;
  }
}
