import * as is from '../../common/shape.js';
import { delay, ms } from './delay.js';
import { faultKinds, type FaultKind } from './fault-kinds.js';
import { sentJson } from './json-shapes.js';
import { streamFields } from './stream-fields.js';

const faultKind = is.named('FaultKind', is.oneOf(...faultKinds));
const faultAmounts = {
  /** For `truncate` and `stall-body`: how much of the body is sent. Half by default. */
  afterBytes: is.whole(0),
  /** For `false-length`: the Content-Length to claim. 100 too many by default. */
  lengthBytes: is.whole(0),
  /** For `reset-stream`: HTTP/2's error code. 2, INTERNAL_ERROR, by default. */
  code: is.whole(1, 2 ** 32 - 1),
};
const fault: is.Shape<Fault> = is.either(faultKind, is.fields({ kind: faultKind }, faultAmounts));

export type Fault = FaultKind | FaultDetail;

export interface FaultDetail extends is.Optional<typeof faultAmounts> {
  kind: FaultKind;
}

const throttle = is.fields({ bytes: is.whole(1), periodMs: ms });

export const auth = is.either(is.flag, is.someOf({ scope: is.string }));
export type Auth = is.TypeOf<typeof auth>;

/** A reply with no other fields is the same bytes every time, so it is rendered only once for each encoding. */
export const constantFields = {
  status: is.whole(200, 999),
  statusText: is.text,
  /** A list gives one header line per item. */
  headers: is.byName(is.either(is.string, is.number(), is.listOf(is.printed), is.text)),
  text: is.limited(is.text, 'text (data goes under "json")'),
  json: sentJson,
  base64: is.base64,
  bytes: is.fromCode<Uint8Array>('a Buffer or a Uint8Array', (value) => value instanceof Uint8Array),
  /** A payload file, beside the fixture or in `payloads/`. */
  fixture: is.filled,
  /** `false` leaves out the Content-Type that would be inferred from the body. */
  contentType: is.either(is.string, is.oneOf(false)),
  /** Sends a JSON payload file without the white space between its tokens. */
  minify: is.flag,
  maxAgeSeconds: is.whole(0),
  staleWhileRevalidateSeconds: is.whole(0),
  /** Asks for a bearer token from the server's issuer, optionally with these space-separated scopes. */
  auth,
  /** How many requests get this reply. The last of a sequence repeats for ever unless it has `times`. */
  times: is.whole(1),
  /** `true`: when the client accepts it. */
  gzip: is.either(is.flag, is.oneOf('always')),
};

/** A reply with no other fields is sent whole and at once. */
export const promptFields = {
  ...constantFields,
  /** Renders the body, the header values and `fixture` with Handlebars. `wiremock`: with its helpers and model. */
  template: is.either(is.flag, is.oneOf('wiremock')),
  /** What `{{parameters.NAME}}` reads in a `wiremock` template. */
  parameters: is.byName(is.anything),
  expiresInSeconds: is.whole(),
  /** Sends validators, and 304 when the request's validator fits. */
  revalidate: is.either(is.flag, is.oneOf('etag', 'last-modified')),
};

/** A new field is declared here, and nowhere else. Then run scripts/server-schemas.ts. */
const replyFields = {
  ...promptFields,
  delayMs: delay,
  bodyDelayMs: delay,
  throttle,
  uploadThrottle: throttle,
  /** Sends the body in this many equal pieces, with a pause before each. */
  dribble: is.fields({ pieces: is.whole(1), totalMs: ms }),
  /** Chunked framing, in chunks of at most this size. */
  chunkBytes: is.whole(1),
  fault,
  ...streamFields,
};

export type Reply = is.Optional<typeof replyFields>;

export const replyShape = is.named<Reply>('Reply', is.someOf(replyFields));
export const repliesShape = is.either(replyShape, is.listOf(replyShape, { mayBeEmpty: false }));
