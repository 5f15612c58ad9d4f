import type { JournalResponse } from '../../common/exchange/exchange.js';
import type { EventFields, Pipe, PipeListener, StreamData } from '../streams/pipe.js';
import type { Channel } from './channel.js';

/** One event as it goes on the wire. A line break in a value starts another line of the same field. */
export function eventText(data: StreamData | undefined, { event, id, retryMs, comment }: EventFields): string {
  let text = '';
  for (const [name, value] of Object.entries({ '': comment, event, id, retry: retryMs, data })) {
    if (value === undefined) continue;
    for (const line of String(value).split(/\r\n|\r|\n/)) text += `${name}: ${line}\n`;
  }
  return `${text}\n`;
}

/** Server-sent events, on a channel whose head has been sent. */
export class EventPipe implements Pipe {
  readonly kind = 'event-stream';

  constructor(
    private readonly channel: Channel,
    private readonly response: JournalResponse,
  ) {}

  get unsentBytes(): number {
    return this.channel.body.writableLength;
  }

  /** Leaving is the only way in which a client can close. */
  listen(listener: PipeListener): void {
    this.channel.onClose(() => listener.ended({ by: 'app', how: 'close' }));
  }

  write(data: StreamData | undefined, fields: EventFields = {}): void {
    const bytes = Buffer.from(eventText(data, fields));
    this.response.bodyBytes += bytes.length;
    this.channel.body.write(bytes);
  }

  close(): void {
    this.channel.end();
  }

  drop(): void {
    this.channel.breakStream();
  }

  /** Nothing comes from the client, and nothing more will be written. */
  stall(): void {}
}
