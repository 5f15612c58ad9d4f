// What the page of `backcourt open` and its routes say to each other. They ship together, so none of this is public.
import type { Tone } from '../../common/page/tone.js';
import type { Target } from './target.js';

/** In the pixels of the device's screen. */
export interface Point {
  x: number;
  y: number;
}

export type Direction = 'up' | 'down' | 'left' | 'right';

/** Something that the user does to the app. `POST /open/actions` answers once its first picture has been sent. */
export type Action =
  | ({ type: 'tap' | 'long-press' } & Point)
  /** The whole text of the field, not what was added to it. */
  | { type: 'type'; selector: string; text: string }
  /** A scroll names where the content lies that it brings in, and a swipe where the finger goes. `share` is up to 1. */
  | ({ type: 'scroll' | 'swipe'; direction: Direction; share: number } & Point)
  | { type: 'enter' | 'back' | 'rotate' | 'offline' | 'online' | 'restart' | 'clear-data' }
  | { type: 'run-for'; ms: number };

/** `GET /open/focus` tells where typing would go, once the app has dealt with the actions so far. */
export interface Focus {
  target?: Target;
}

/** `GET /open/claims?request=NUMBER` and `?selector=SELECTOR` give those that hold now, the best first. */
export interface Offer {
  /** Such as `served from cache`. */
  label: string;
  source: string;
}

/** `POST /open/claims` adds the offer that has this `source`, or else the best. It answers with that offer. */
export type ClaimRequest = ({ request: number } | { selector: string }) & { source?: string };

/** A request as the app and the server each tell it. */
export interface CallRow {
  number: number;
  method: string;
  url: string;
  /** The app's account in a few words, such as `cache hit`. */
  app: string;
  /** Such as `503, 503, 200`, or `never arrived`. */
  server: string;
  tone: Tone;
  /** The journal's ids of what arrived. */
  exchanges: number[];
  /** Both accounts, line by line. */
  story: string;
}

export interface FindingRow {
  rule: string;
  level: 'fail' | 'warn';
  message: string;
  harm?: string;
  fix?: string;
  /** The numbers of the requests. */
  requests: number[];
}

export interface SpecView {
  source: string;
  /** One for each thing that was recorded. `DELETE /open/steps/ID` takes out one that is a claim. */
  steps: { id: number; source: string; isClaim: boolean }[];
  title: string;
  /** Whether each pause between two steps is written as a run of the clock. `PUT /open/spec` sets it and `title`. */
  keepsPauses: boolean;
  /** What the user has to know before running it, such as the variables that it needs. */
  notes: string[];
  /** A name that is free, for `POST /open/spec` with `{ file }`. Absent where steps can only be copied. */
  suggestedFile?: string;
  /** The latest save, and the run that checks it. */
  saved?: {
    file: string;
    /** Whether the file holds `source` as it is now. */
    isCurrent: boolean;
    command: string;
    check: 'running' | 'passed' | 'failed' | 'not run';
    output?: string;
  };
}

export interface DeviceState {
  app: string;
  device: string;
  isOffline: boolean;
  /** What is being done to the app just now. */
  busy?: string;
  /** Such as a crash, or an app that does not become idle. */
  trouble?: string;
  /** Whether `POST /open/start-over` is offered, which resets the app, the server and the spec. */
  canStartOver: boolean;
  /** Set where a test has stopped here. `POST /open/resume` lets the run go on, and `POST /open/close` ends `open`. */
  stopped?: { test: string; error?: string };
}

/** One line of `GET /open/feed`. A field is left out while it is unchanged. */
export interface OpenUpdate {
  /** A PNG in base64. */
  picture?: string;
  /** In the order of the view tree. They may come a moment after their picture. */
  targets?: Target[];
  calls?: CallRow[];
  findings?: FindingRow[];
  /** One line for each rule that has no evidence. */
  notJudged?: string[];
  spec?: SpecView;
  state?: DeviceState;
}
