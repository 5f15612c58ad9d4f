// What the audit does to a WebSocket or an event stream.
import type { Exchange, StreamLog } from '../../../common/exchange/exchange.js';
import type { Reply } from '../../../server/index.js';
import { streamOf } from '../../trace/stream.js';
import type { Timeline } from '../../trace/types.js';

/** The ways to refuse or lose a handshake. The other faults are about a body, which a stream does not have. */
const ofHandshakes = `timeout close reset 401 429 500 503 html declared-errors
  offline-cold offline-warm expired-tokens`.split(/\s+/);

/** Whether the fault means something for a request that went like this in the clean run. */
export function suits(fault: string, { stream }: Exchange): boolean {
  if (fault === 'drop-stream') return stream !== undefined;
  // A 204 tells the client of an event stream not to come back.
  return !stream || ofHandshakes.includes(fault) || (fault === '204' && stream.kind === 'event-stream');
}

/** Long enough for the app to see the stream open. It is app time, so a tight loop comes to rest on each round. */
const lastsMs = 200;
const mostGreetings = 5;
const greetingCharacters = 4096;

/** What the server said before it had heard anything, which is what brings a live screen up. */
function greetingOf({ messages }: StreamLog, openedAt: number): object[] {
  const end = messages.findIndex(
    ({ from, at, text, base64 }, index) =>
      from === 'app' ||
      index === mostGreetings ||
      at - openedAt > lastsMs ||
      (text ?? base64 ?? '').length > greetingCharacters,
  );
  const fieldsOf = (message: object) => Object.entries(message).filter(([name]) => name !== 'at' && name !== 'from');
  return messages.slice(0, end < 0 ? undefined : end).map((message) => Object.fromEntries(fieldsOf(message)));
}

/** The stream opens and is dropped, and so is each reconnect. Those carry no message, which might reset a sound back-off. */
export function dropsOf({ stream, response, receivedAt, respondedAt = receivedAt }: Exchange): { reply: Reply[] }[] {
  if (!stream) return [];
  const protocol = response?.headers['sec-websocket-protocol']?.toString();
  const dropping = (first: object[]): Reply => {
    const steps = [...first, { delayMs: lastsMs, fault: 'drop' as const }];
    return stream.kind === 'websocket'
      ? { webSocket: { ...(protocol && { protocol }), steps } }
      : { eventStream: { steps } };
  };
  const retry = stream.retryMs === undefined ? [] : [{ retryMs: stream.retryMs }];
  const opening = [...retry, ...greetingOf(stream, respondedAt)];
  return [{ reply: opening.length > 0 ? [dropping(opening), dropping([])] : [dropping([])] }];
}

/** An app that is still trying to get its stream back is right to show that. */
export function isReconnecting({ requests }: Timeline, fault: string | undefined): boolean {
  return fault === 'drop-stream' && requests.filter((request) => streamOf(request)?.end?.how === 'drop').length > 1;
}
