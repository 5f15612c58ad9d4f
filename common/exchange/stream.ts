// Which requests ask for a stream, and a stream in words, the same in a terminal and in a page.
import { plural } from '../text.js';
import type { HeaderMap, StreamEnd, StreamLog } from './exchange.js';

/** A stream as the journal has it, or as a view does, which counts the `earlier` messages that it left out. */
export type StreamFacts = Omit<StreamLog, 'messages'> & { messages: unknown[]; earlier?: number };

export function streamAskedFor({
  headers: { upgrade, accept },
}: {
  headers: HeaderMap;
}): StreamLog['kind'] | undefined {
  if (/^websocket$/i.test(String(upgrade))) return 'websocket';
  return /^text\/event-stream$/i.test(String(accept)) ? 'event-stream' : undefined;
}

const streamNames = { websocket: 'WebSocket', 'event-stream': 'event stream' } as const;

export const messageCount = ({ messages, earlier = 0, omitted = 0 }: StreamFacts): number =>
  earlier + messages.length + omitted;

/** Such as `closed by the server with 1001`. */
export function describeEnd({ by, how, code }: StreamEnd): string {
  if (how === 'limit') return 'ended at a size limit';
  if (how === 'reset') return 'ended as the server was reset, stopped or offline';
  return `${how === 'close' ? 'closed' : 'dropped'} by the ${by}${code === undefined ? '' : ` with ${code}`}`;
}

/** Such as `WebSocket, 3 messages, open`. */
export function describeStream(stream: StreamFacts): string {
  const { kind, stalledAt, end } = stream;
  const states = [stalledAt !== undefined && 'stalled', end && describeEnd(end)].filter(Boolean);
  return [streamNames[kind], plural(messageCount(stream), 'message'), states.join(' and then ') || 'open'].join(', ');
}
