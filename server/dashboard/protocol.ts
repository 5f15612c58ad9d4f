// What the dashboard's page and its routes say to each other. They ship together, so none of this is public.
import type { Exchange, StreamLog } from '../../common/exchange/exchange.js';
import type { PlainExchange } from '../../common/exchange/json.js';
import type { Match, Reply, StubOptions } from '../model/types.js';

export interface TrafficRow extends Pick<
  Exchange,
  'id' | 'state' | 'receivedAt' | 'endedAt' | 'stub' | 'fault' | 'error'
> {
  method: string;
  url: string;
  status?: number;
  bytes?: number;
  /** What is wrong that neither the status nor the state tells. */
  flaw?: 'GraphQL errors' | 'bad upload' | 'contract';
  protocol?: Exchange['protocol'];
  connection: number;
  /** With its messages only counted. */
  stream?: PlainExchange['stream'];
  /** Set when nothing answered. It tells how things stood then. */
  miss?: { closest?: string; differences: string[]; /** Tells one body from another. */ digest: string };
}

export interface StubRow {
  /** Unlike a stub's id, this is never shared. */
  serial: number;
  description: string;
  reply: string;
  file?: string;
}

/** Something that is on until `DELETE /switches/ID`. Every intercept counts as a fault, whoever added it. */
export interface Switch {
  id: string;
  kind: 'fault' | 'edit' | 'hold';
  description: string;
  /** Of a hold: the ids of the requests that it keeps waiting. */
  waiting?: number[];
}

export interface Controls {
  /** How far the clock has been stepped. */
  clockOffsetMs: number;
  hasIssuer: boolean;
  faultChoices: string[];
  switches: Switch[];
}

/** One line of the feed. A field is left out while it is unchanged. */
export interface Update {
  /** The rows that were sent before are void. */
  fresh?: boolean;
  /** Rows with an id up to this have left the journal. */
  dropped?: number;
  /** New rows, and rows that have changed. */
  rows?: TrafficRow[];
  stubs?: StubRow[];
  /** In the order of `stubs`. */
  hits?: number[];
  controls?: Controls;
  /** The ids of the misses that a stub would answer now. */
  answered?: number[];
  /** What keeps the fixture files from being loaded again, each with its file and line. */
  problems?: string[];
}

export interface StubDetail extends StubRow {
  yaml: string;
}

export interface ExchangeDetail {
  /** What the server's contract has to say of it. */
  contractLines: string[];
  exchange: PlainExchange;
  flaw?: TrafficRow['flaw'];
  /** For a miss, by the stubs as they are now. */
  miss?: { answeredBy: StubDetail } | { closest?: StubDetail; differences: string[]; placeholder: string };
  /** What a hold on such requests starts from. */
  route: string;
  /** Left out for a miss, and until a reply has begun. */
  edit?: EditStart | { refusal: string };
}

/** What an edit of a reply starts from. */
export interface EditStart {
  /** The description that its switch will have. */
  name: string;
  route: string;
  status: number;
  /** Left out if it cannot be edited as text. */
  body?: string;
  /** How the edited reply will differ, beyond what is typed. */
  notes: string[];
}

export interface SavedFixture {
  file: string;
  /** Whether the file is in a served folder, and so will be found by the next start too. */
  served: boolean;
}

/** What a page has done to the server, as data from which a spec can do the same. An `id` is that of its switch. */
export type Change =
  | ({ type: 'fixture'; match: Match } & SavedFixture)
  /** `replaces` is the id of a switch that the same step has removed. */
  | { type: 'stub'; id: string; replaces?: string; match: Match; reply: Reply; options?: StubOptions }
  /** With `onTop`, the fields are laid over the reply that was due. */
  | { type: 'fault'; id: string; replaces?: string; route: string; reply: Reply; onTop: boolean }
  | { type: 'hold'; id: string; match: Match }
  /** An edit is undone, a fault switched off or a hold released. */
  | { type: 'remove'; id: string }
  | { type: 'expire'; kind: 'access' | 'all' }
  | { type: 'clock'; ms: number }
  /** `script` is that of the stub that opened the stream. */
  | { type: 'stream'; match: Match; kind: StreamLog['kind']; script: object; step: object };
