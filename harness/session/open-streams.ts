import { setImmediate } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { Exchange } from '../../common/exchange/exchange.js';
import type { MockServer } from '../../server/index.js';
import type { ByteCounts, SentStreams } from './control-line.js';

/** What the app is still doing, or else the counts of its WebSockets and HTTP/2 connections. */
type AskApp = (streams: SentStreams) => Promise<string | ByteCounts[]>;

/** The server's counts by connection, named as the app would: `read` is what the app has to read. */
type Counts = Map<number, Required<ByteCounts>>;

/**
 * The server's part in deciding whether streams and HTTP/2 connections are quiet. They are when each side has read every
 * byte that the other wrote. That needs no traffic of its own, which would wake the app and show in its timers.
 */
export class OpenStreams {
  /** One that has ended stays until the app is known to have noticed. */
  readonly #streams = new Set<Exchange>();

  constructor(private readonly server: MockServer) {
    server.on('exchange', (exchange) => {
      if (exchange.stream) this.#streams.add(exchange);
    });
  }

  /** Asks the app, and then adds the server's word. */
  async busyAround(goal: 'idle' | 'rest', askApp: AskApp): Promise<string | undefined> {
    const isUnchanged = this.watch();
    const before = this.#counts();
    const answer = await askApp(this.#sent());
    // HTTP/2's frames leave at the end of a turn of the event loop. And with no app left to ask, nothing else would turn it.
    await setImmediate();
    const untagged = this.#unseen(({ stream, tag }) => stream?.kind === 'event-stream' && !tag);
    if (untagged) return untagged;
    if (typeof answer === 'string') return answer;
    if (!isUnchanged()) return 'its streams keep moving';
    const steady = [...this.#counts()].filter(([id, counts]) => isDeepStrictEqual(counts, before.get(id)));
    const busy = this.#compare(answer, new Map(steady));
    if (busy || goal === 'rest') return busy;
    for (const exchange of this.#streams) if (exchange.stream?.end) this.#streams.delete(exchange);
    return undefined;
  }

  /** Gives a test of whether, since now, no stream has begun, carried a message or ended. */
  watch(): () => boolean {
    const { streams } = this.server.core;
    const { changes } = streams;
    return () => streams.changes === changes;
  }

  clear(): void {
    this.#streams.clear();
  }

  #sent(): SentStreams {
    const sent: SentStreams = {};
    for (const { tag, stream, request, response } of this.#streams) {
      if (tag && stream?.kind === 'event-stream')
        sent[tag] = { url: request.url, bytes: response?.bodyBytes ?? 0, hasEnded: !!stream.end };
    }
    return sent;
  }

  /** Without those that the server has begun to close, since the app has yet to read that. */
  #counts(): Counts {
    const open = this.server.core.listener.connections.filter(({ tcp, socket }) => !tcp.destroyed && socket.writable);
    return new Map(open.map(({ id, socket }) => [id, { read: socket.bytesWritten, written: socket.bytesRead }]));
  }

  /**
   * Through adb or a relay the two ends of a connection share no address, so they are paired by their counts. Two that
   * are alike need two partners, so one cannot hide that the other lags.
   */
  #compare(ofApp: ByteCounts[], ofServer: Counts): string | undefined {
    const paired = new Set<number>();
    const pair = ({ read, written }: ByteCounts): boolean => {
      for (const [id, counts] of ofServer) {
        if (paired.has(id) || counts.written !== written || counts.read !== (read ?? counts.read)) continue;
        paired.add(id);
        return true;
      }
      return false;
    };
    if (!ofApp.filter(({ read }) => read !== undefined).every(pair))
      return 'bytes are on their way on a WebSocket or an HTTP/2 connection';
    // With no reader, one may outlive the server's end of it.
    ofApp.filter(({ read }) => read === undefined).forEach(pair);

    return this.#unseen(({ stream, connection }) => stream?.kind === 'websocket' && !paired.has(connection));
  }

  #unseen(isUnseen: (exchange: Exchange) => boolean): string | undefined {
    const url = [...this.#streams].find((exchange) => !exchange.stream?.end && isUnseen(exchange))?.request.url;
    return (
      url && `the probe does not follow the client of ${url}, so it cannot tell whether a message has been handled`
    );
  }
}
