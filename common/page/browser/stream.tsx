import type { RenderableProps, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { PlainMessage, PlainStream } from '../../exchange/json.js';
import { describeEnd, describeStream } from '../../exchange/stream.js';
import { number, plural } from '../../text.js';
import { size } from './format.js';

const arrows = { app: '↑ app', server: '↓ server' };

const sinceStart = (ms: number): string => `+${number(Math.max(0, Math.round(ms)))} ms`;

function Line({ time, from, children }: RenderableProps<{ time?: string; from?: PlainMessage['from'] }>): VNode {
  return (
    <li class={from === 'app' ? 'good' : 'info'}>
      <span class="faint">{time}</span>
      <span class="strong">{from && arrows[from]}</span>
      <span class={from ? '' : 'faint'}>{children}</span>
    </li>
  );
}

function noteOn({ event, id, binary, cut, bytes }: PlainMessage): string {
  const content = binary ? `binary, ${size(bytes)}` : cut ? `the start of ${size(bytes)}` : bytes === 0 && 'empty';
  return [event && `event ${event}`, id && `id ${id}`, content].filter(Boolean).join(', ');
}

/** The messages of a stream, timed from `since`. It follows the newest until the reader scrolls up. */
export function Stream(
  props: RenderableProps<{ stream: PlainStream; since: number; endedAt?: number; time?: typeof sinceStart }>,
): VNode {
  const { stream, since, endedAt, time = sinceStart } = props;
  const { messages, earlier = 0, omitted, stalledAt, end } = stream;
  const list = useRef<HTMLOListElement>(null!);
  const follows = useRef(true);
  useLayoutEffect(() => {
    if (follows.current) list.current.scrollTop = list.current.scrollHeight;
  });
  function onScroll(): void {
    const { scrollTop, scrollHeight, clientHeight } = list.current;
    follows.current = scrollTop + clientHeight >= scrollHeight - 4;
  }
  const lines = messages.map((message, index) => {
    const note = noteOn(message);
    return (
      <Line key={earlier + index} time={time(message.at - since)} from={message.from}>
        <bdi>{message.text}</bdi>
        {note && <span class="faint">{message.text ? ` (${note})` : note}</span>}
      </Line>
    );
  });
  return (
    <section class="stream">
      <h3>
        Messages <span class="faint">{describeStream(stream)}</span>
      </h3>
      {earlier > 0 && <p class="faint">Not shown: {plural(earlier, 'earlier message')}.</p>}
      <ol ref={list} tabIndex={0} aria-label="Messages" onScroll={onScroll}>
        {lines}
        {!!omitted && <Line>Not kept: {plural(omitted, 'later message')}.</Line>}
        {stalledAt !== undefined && <Line time={time(stalledAt - since)}>stalled</Line>}
        {end && (
          <Line time={endedAt ? time(endedAt - since) : ''}>
            {describeEnd(end) + (end.reason ? `: ${end.reason}` : '')}
          </Line>
        )}
      </ol>
      {props.children}
    </section>
  );
}
