// Tells a WebSocket or an event stream within a Story.
import type { StreamLog } from '../../../common/exchange/exchange.js';
import type { Story } from '../../support/story.js';
import { at } from './okhttp-story.js';

interface Telling extends Partial<StreamLog> {
  /** By the app, and by the server. */
  said?: string[];
  heard?: string[];
  lastsMs?: number;
  /** More fields of the exchange, as `Story.arrive` takes them. */
  exchange?: object;
  method?: string;
}

export const dropped = { by: 'server', how: 'drop' } as const;

/** It stays open unless it has an `end`. */
export function socket(s: Story, path: string, telling: Telling = {}): Story {
  const { said = [], heard = [], lastsMs = 5, method = 'GET', exchange, ...log } = telling;
  const messages = [
    ...heard.map((text) => ({ at: s.now + 2, from: 'server', text })),
    ...said.map((text) => ({ at: s.now + 2, from: 'app', text })),
  ];
  s.arrive(method, at(path), {
    ...(log.kind === 'event-stream' ? { status: 200 } : { status: 101, headers: { upgrade: 'websocket' } }),
    state: log.end ? 'done' : 'open',
    respondedAt: s.now + 1,
    endedAt: log.end && s.now + 1 + lastsMs,
    stream: { kind: 'websocket', messages, ...log },
    ...exchange,
  });
  return s.pass(lastsMs);
}

export const events = (s: Story, path: string, telling: Telling = {}): Story =>
  socket(s, path, { kind: 'event-stream', ...telling });
