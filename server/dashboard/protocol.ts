// What the dashboard's page and its routes say to each other. They ship together, so none of this is public.
import type { Exchange } from '../../common/exchange/exchange.js';
import type { PlainExchange } from '../../common/exchange/json.js';

export interface TrafficRow extends Pick<Exchange, 'id' | 'state' | 'receivedAt' | 'endedAt' | 'stub' | 'fault'> {
  method: string;
  url: string;
  status?: number;
  bytes?: number;
  /** Set when nothing answered. It tells how things stood then. */
  miss?: { closest?: string; differences: string[] };
}

export interface StubRow {
  /** Unlike a stub's id, this is never shared. */
  serial: number;
  description: string;
  reply: string;
  file?: string;
}

export interface Controls {
  clockOffsetMs: number;
  hasIssuer: boolean;
  faultChoices: string[];
  /** Every intercept, whoever added it. */
  intercepts: { id: string; description: string }[];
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
}

export interface StubDetail extends StubRow {
  yaml: string;
}

export interface ExchangeDetail {
  exchange: PlainExchange;
  /** For a miss, by the stubs as they are now. */
  miss?: { answeredBy: StubDetail } | { closest?: StubDetail; differences: string[] };
}

export interface SavedFixture {
  file: string;
  /** Whether the file is in a served folder, and so will be found by the next start too. */
  served: boolean;
}
