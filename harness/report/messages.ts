// A stream's messages as lines for a terminal, whose output is often a CI log. So these are masked, as a report is.
import type { Exchange, StreamMessage } from '../../common/exchange/exchange.js';
import { plainMessage, type PlainMessage } from '../../common/exchange/json.js';
import { describeEnd } from '../../common/exchange/stream.js';
import { plural } from '../../common/text.js';
import { maskSecrets } from './results/mask.js';

const shownAtEachEnd = 6;
const shownCharacters = 160;
/** More is searched for secrets than is shown, since what marks one may come after it. */
const searchedBytes = 4096;

function shortened(text: string): string {
  const line = text.replace(/\r?\n/g, '\\n');
  return line.length > shownCharacters ? `${line.slice(0, shownCharacters)}...` : line;
}

function lineOf({ from, event, id, text = '', binary, bytes }: PlainMessage): string {
  const content = binary ? '' : shortened(text);
  const isPart = binary === true || text === '' || text.length > shownCharacters;
  const notes = [event && `event ${event}`, id && `id ${id}`, binary && 'binary', isPart && plural(bytes, 'byte')];
  const note = shortened(notes.filter(Boolean).join(', '));
  return `${from.padEnd(6)}  ${['sent', content, note && `(${note})`].filter(Boolean).join(' ')}`;
}

/** The request is searched too, since a message may repeat one of its secrets. */
function masked({ request: { url, headers }, stream }: Exchange, messages: StreamMessage[]) {
  return maskSecrets({
    url,
    headers,
    messages: messages.map((each) => plainMessage(each, searchedBytes)),
    end: stream?.end,
  });
}

/** Such as `app     sent {"type":"hello"}`. */
export const messageLine = (exchange: Exchange, message: StreamMessage): string =>
  masked(exchange, [message]).messages.map(lineOf).join();

/** The first and the last messages, what was left out, and the end. None for an exchange that is no stream. */
export function streamRows(exchange: Exchange): { at: number; text: string }[] {
  if (!exchange.stream) return [];
  const { messages: all, omitted, stalledAt } = exchange.stream;
  const leftOut = all.length - 2 * shownAtEachEnd;
  const { messages, end } = masked(exchange, leftOut > 1 ? all.toSpliced(shownAtEachEnd, leftOut) : all);
  const rows = messages.map((message) => ({ at: message.at, text: lineOf(message) }));
  const note = (at: number | undefined, text: string) => ({ at: at ?? exchange.receivedAt, text: `        ${text}` });
  if (leftOut > 1)
    rows.splice(shownAtEachEnd, 0, note(all[shownAtEachEnd]?.at, `(${plural(leftOut, 'message')} not shown)`));
  if (omitted) rows.push(note(all.at(-1)?.at, `(${plural(omitted, 'later message')} not kept)`));
  if (stalledAt !== undefined) rows.push(note(stalledAt, 'stalled'));
  if (end) rows.push(note(exchange.endedAt, describeEnd(end) + (end.reason ? `: ${shortened(end.reason)}` : '')));
  return rows;
}
