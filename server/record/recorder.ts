import { randomUUID } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { check } from '../../common/check.js';
import { streamAskedFor } from '../../common/exchange/stream.js';
import * as is from '../../common/shape.js';
import type { MockRequest } from '../model/request.js';
import { scriptOf } from '../model/stream-fields.js';
import type { Reply } from '../model/types.js';
import type { MockServer } from '../server.js';
import { forward, loopHeader } from './forward.js';
import { Output } from './output.js';
import { Recording, type RecordingOptions, type RecordedExchange } from './recording.js';
import { isDirect, Upstream } from './upstream.js';

export interface RecordOptions extends RecordingOptions {
  /** The only hosts that traffic is passed on to. The first also gets what is sent straight to the server. */
  upstreams: string[];
  /** The folder for the fixtures: one file for each upstream. */
  out: string;
  /** Records only what no stub answers, into files of its own. */
  missing?: boolean;
  /** Replaces an earlier recording. */
  force?: boolean;
}

export interface RecordResult {
  files: string[];
  requests: number;
  stubs: number;
  secrets: number;
}

export interface Recorder {
  /** Stops passing traffic on, and resolves once everything is on disk. */
  stop(): Promise<RecordResult>;
}

const names = is.listOf(is.string);
const optionsShape = is.fields(
  { upstreams: is.listOf(is.string, { mayBeEmpty: false }), out: is.filled },
  { missing: is.flag, force: is.flag, ignore: names, redact: names, keep: names, keepSecrets: is.flag },
);

/** Saves after each reply, so that a recording that is killed keeps what it had. It lasts through resets. */
export class LiveRecorder implements Recorder {
  readonly #upstreams: Upstream[];
  /** By the upstream's name. */
  readonly #outputs = new Map<string, Output>();
  readonly #recording: Recording;
  readonly #via = `1.1 backcourt-${randomUUID().slice(0, 8)}`;
  readonly #stopped = new AbortController();
  #remove = (): void => {};
  #saves: Promise<RecordResult> = Promise.resolve({ files: [], requests: 0, stubs: 0, secrets: 0 });
  #saveIsQueued = false;

  constructor(
    private readonly server: MockServer,
    private readonly options: RecordOptions,
  ) {
    const { upstreams, out } = check('The record options', optionsShape, options);
    this.#upstreams = upstreams.map((text) => new Upstream(text));
    for (const { name } of this.#upstreams) this.#outputs.set(name, new Output(out, name, options));
    this.#recording = new Recording(options);
    setMaxListeners(0, this.#stopped.signal);
    this.#install();
    server.core.afterReset.push(() => this.#install());
  }

  #install(): void {
    if (this.#stopped.signal.aborted) return;
    const { core } = this.server;
    const set = this.options.missing ? core.dispatch.routers : core.dispatch.intercepts;
    // The lowest priority lets a test's own intercepts and routers go first.
    const stub = core.compile({ name: 'recorder', request: '*', priority: Infinity, reply: this.#pass.bind(this) });
    set.add(stub);
    this.#remove = () => void set.remove((other) => other === stub);
  }

  async #pass(request: MockRequest): Promise<Reply | undefined> {
    const upstreams = this.#upstreams;
    const direct = isDirect(request, this.server.port);
    const upstream = direct ? upstreams[0] : upstreams.find((candidate) => candidate.covers(request));
    const origin = direct ? upstream?.defaultOrigin : upstream?.originFor(request);
    if (!upstream || !origin || this.#isStubbedStream(request)) return undefined;
    if (request.header(loopHeader)?.includes(this.#via)) {
      return { ...failure(request, origin, 'it is this server itself'), headers: { [loopHeader]: this.#via } };
    }

    const host = upstream.name.startsWith('*') ? new URL(request.origin).host : upstream.name.replace(/:(80|443)$/, '');
    const where =
      upstream === upstreams[0]
        ? { site: host }
        : { host: request.host, port: /:\d+$/.test(host) ? request.port : undefined };
    const recorded: RecordedExchange = { group: upstream.name, where, request };
    this.#recording.exchanges.push(recorded);
    try {
      const reply = await forward(request, origin, this.#via, this.#stopped.signal);
      if (reply.headers?.[loopHeader] === this.#via) return reply;
      recorded.reply = reply;
    } catch (error) {
      const { message, code } = error as NodeJS.ErrnoException;
      const advice = /CERT|SIGNATURE/.test(code ?? '') ? ' (to trust a private CA, set NODE_EXTRA_CA_CERTS)' : '';
      return failure(request, origin, `${message || code}${advice}`);
    }
    this.#queueSave();
    return recorded.reply;
  }

  /** A stream cannot be passed on, so its stub is the only way for the app to have it. */
  #isStubbedStream(request: MockRequest): boolean {
    if (!streamAskedFor(request)) return false;
    const replies = this.server.core.dispatch.stubs.find(request)?.replies ?? [];
    return replies.some(({ reply }) => scriptOf(reply));
  }

  #queueSave(): void {
    if (this.#saveIsQueued) return;
    this.#saveIsQueued = true;
    const save = (): Promise<RecordResult> => this.#save();
    this.#saves = this.#saves.then(save, save);
    this.#saves.catch((error: Error) => process.emitWarning(`The recording could not be saved: ${error.message}`));
  }

  async #save(): Promise<RecordResult> {
    this.#saveIsQueued = false;
    const groups = this.#recording.stubs();
    const requests = this.#recording.exchanges.filter(({ reply }) => reply).length;
    const files: string[] = [];
    for (const [name, stubs] of groups) files.push(await (this.#outputs.get(name) as Output).save(stubs));
    return { files, requests, stubs: [...groups.values()].flat().length, secrets: this.#recording.secretCount };
  }

  stop(): Promise<RecordResult> {
    this.#stopped.abort();
    this.#remove();
    return this.#saves;
  }
}

/** Not recorded: it says nothing about the API. */
function failure({ exchange }: MockRequest, origin: string, reason: string): Reply {
  const text = `The upstream ${origin} gave no reply: ${reason}.`;
  if (exchange) exchange.error = text;
  return { status: 502, headers: { 'Cache-Control': 'no-store' }, text: `${text}\n` };
}
