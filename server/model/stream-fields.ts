import * as is from '../../common/shape.js';
import { delay } from './delay.js';
import { sentJson } from './json-shapes.js';
import { matcherShape } from './match-fields.js';

const stepFields = {
  /** Waits before the step. */
  delayMs: delay,
  text: is.limited(is.text, 'text (data goes under "json")'),
  json: sentJson,
  /** `drop`: ends the stream with no goodbye. `stall`: leaves it open, but neither sends nor reads. */
  fault: is.oneOf('drop', 'stall'),
};

const socketStepFields = {
  ...stepFields,
  /** A binary message. */
  base64: is.base64,
  /** Waits for a message from the app that fits. */
  await: matcherShape,
  /** The close code. `true` is 1000. */
  close: is.either(is.whole(1000, 4999), is.oneOf(true)),
  reason: is.text,
};

const eventStepFields = {
  ...stepFields,
  event: is.text,
  id: is.printed,
  /** How long the app should wait before it reconnects. */
  retryMs: is.whole(0),
  comment: is.text,
  close: is.oneOf(true),
};

export type SocketStep = is.Optional<typeof socketStepFields>;
export type EventStep = is.Optional<typeof eventStepFields>;
export type StreamStep = SocketStep & Omit<EventStep, 'close'>;

export const socketStepShape = is.named<SocketStep>('SocketStep', is.someOf(socketStepFields));
export const eventStepShape = is.named<EventStep>('EventStep', is.someOf(eventStepFields));

/** How often the steps are played. `true`: for ever. */
const repeat = is.either(is.whole(1), is.oneOf(true));

export const socketScriptShape = is.someOf({
  /** The subprotocol. The first that the app offers by default. */
  protocol: is.filled,
  steps: is.listOf(socketStepShape),
  repeat,
  /** Each message from the app sets off the steps of the first answer that it fits. */
  answers: is.listOf(is.fields({ when: matcherShape, steps: is.listOf(socketStepShape) })),
  /** Sends back each message that no answer fits. */
  echo: is.flag,
});

export const eventScriptShape = is.someOf({ steps: is.listOf(eventStepShape), repeat });

export type SocketScript = is.TypeOf<typeof socketScriptShape>;
export type EventScript = is.TypeOf<typeof eventScriptShape>;
export type StreamScript = Omit<SocketScript, 'steps'> & { steps?: StreamStep[] };

export const streamFields = {
  /** Accepts a WebSocket, and plays the script on it. */
  webSocket: is.either(is.oneOf(true), socketScriptShape),
  /** Opens a stream of server-sent events, and plays the script on it. */
  eventStream: is.either(is.oneOf(true), eventScriptShape),
};

/** Undefined for a reply that is no stream. */
export function scriptOf({ webSocket, eventStream }: is.Optional<typeof streamFields>): StreamScript | undefined {
  const script = webSocket ?? eventStream;
  return script === true ? {} : script;
}
