import * as is from '../../common/shape.js';
import type { AsymmetricMatcher } from '../../common/show.js';
import { asymmetric, matchedJson, wantedDigits } from './json-shapes.js';
import { mayBeRounded } from './number.js';

/** A test on one value. Text, a number or a boolean means "equals". Of an object, every field given must hold. */
export type ValueMatcher = string | number | bigint | boolean | RegExp | AsymmetricMatcher | ValueRules;

const bigint = is.fromCode<bigint>('a number', (value) => typeof value === 'bigint');
const exactNumber = { ...is.limited(is.number(), wantedDigits, (value) => !mayBeRounded(value)), wanted: 'a number' };
const scalar = [is.string, exactNumber, bigint, is.flag] as const;

let anyMatcher: is.Shape<ValueMatcher> | undefined;
const laterMatcher = (): is.Shape<ValueMatcher> =>
  (anyMatcher ??= is.limited(
    is.either(...scalar, is.regExp, asymmetric, valueRules),
    'text, a number, a RegExp, an asymmetric matcher, or rules such as { absent: true }',
  ));
const matcher: is.Shape<ValueMatcher> = is.named('Matcher', {
  wanted: 'a matcher',
  fits: () => false,
  flaw: (value) => is.flawOf(laterMatcher(), value),
  schema: (z) => z.lazy(() => is.schemaOf(laterMatcher(), z)),
});
const matchers = is.byName(matcher);
export { matcher as matcherShape };

const valueRuleFields = {
  equals: is.either(...scalar),
  contains: is.text,
  prefix: is.text,
  /** A JavaScript pattern, found anywhere in the value unless anchored. A dot also matches a line break. */
  regex: is.text,
  /** Applies to `equals`, `contains`, `prefix` and `regex`. */
  ignoreCase: is.flag,
  /** Applies to `equals`, `contains` and `prefix`. */
  ignoreLineBreaks: is.flag,
  /** `true`: the value is missing. `false`: it is present. An empty body counts as missing. */
  absent: is.flag,
  not: matcher,
  all: is.listOf(matcher),
  any: is.listOf(matcher),
  /** For a repeated header or parameter: each of these fits one of its values. */
  includes: is.listOf(matcher),
  /** As `includes`, with as many values as matchers. */
  exactly: is.listOf(matcher),
  /** These bytes. */
  base64: is.base64,
  /** JSON equal to this, in any key order. */
  json: matchedJson,
  ignoreArrayOrder: is.flag,
  /** Lets `json` tolerate extra keys and extra array items, at every depth. */
  ignoreExtra: is.flag,
  /** An RFC 9535 query that finds something; with `value`, something that fits it. */
  jsonPath: is.string,
  /** As `jsonPath`, in the dialect that WireMock uses. */
  jaywayPath: is.string,
  value: matcher,
  /** A URL-encoded form with just these fields, in any order. */
  form: is.byName(is.either(is.printed, is.listOf(is.printed))),
};

// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- A type alias could not refer to itself.
export interface ValueRules extends is.Optional<typeof valueRuleFields> {}

const valueRules = is.named<ValueRules>('MatcherRules', is.someOf(valueRuleFields));
const pathRule: is.Shape<string | RegExp | AsymmetricMatcher | ValueRules> = is.either(
  is.string,
  is.regExp,
  asymmetric,
  valueRules,
);

const partFields = {
  name: matcher,
  fileName: matcher,
  headers: matchers,
  body: matcher,
  /** Every part must fit, not only one. */
  every: is.flag,
};

export type PartMatch = is.Optional<typeof partFields>;

const operationFields = {
  /** The operation's name, from `operationName` or else from the document. */
  operation: matcher,
  /** The variables contain these, as for `json`. */
  variables: is.byName(matchedJson),
  /** The variables hold nothing else, at any depth. */
  exactVariables: is.flag,
  /** The hash or id of a persisted operation. */
  hash: matcher,
  document: matcher,
};

export type OperationRules = is.Optional<typeof operationFields>;

export const operationName = is.matching(/^[A-Za-z_]\w*$/, "an operation's name, such as Viewer");
const operation = is.named('GraphqlOperation', is.either(operationName, is.someOf(operationFields)));

export type GraphqlMatch = string | OperationRules | (string | OperationRules)[];

const ruleFields = {
  /** The short form, such as `GET /feed`, `POST api.example.test/posts/:id?draft=1` or `/img/*`. */
  route: is.string,
  method: is.either(is.string, is.listOf(is.string, { mayBeEmpty: false })),
  scheme: is.oneOf('http', 'https'),
  host: matcher,
  /** A recording's `host` or `host:port`. Fits requests for it, and those sent to `localhost` or an IP address. */
  site: is.string,
  clientIp: matcher,
  port: is.whole(1),
  /** Text is a pattern with `:name` and `*`. Any other matcher runs on the path as it was sent. */
  path: pathRule,
  /** Runs on the path and query as they were sent. */
  url: pathRule,
  params: matchers,
  query: matchers,
  /** No query parameter may be present but those named. */
  exactQuery: is.flag,
  headers: matchers,
  cookies: matchers,
  body: matcher,
  /** The body is JSON that contains this. */
  json: matchedJson,
  form: matchers,
  /** No form field may be present but those named. */
  exactForm: is.flag,
  multipart: is.listOf<PartMatch>(is.someOf(partFields)),
  /** A GraphQL operation, by its name or by rules. A list fits a batch of just those, in that order. */
  graphql: is.either(operation, is.listOf(operation, { mayBeEmpty: false })) as is.Shape<GraphqlMatch>,
};

export type MatchRules = is.Optional<typeof ruleFields>;

/** A route such as `GET /feed`, a pattern for the path, or a set of rules that must all hold. */
export type Match = string | RegExp | MatchRules;

export const matchShape = is.named<Match>('Match', {
  ...is.limited(
    is.either(is.string, is.regExp, is.someOf(ruleFields)),
    'a route such as "GET /feed", a RegExp or rules',
  ),
  // Rules always go through the schema. It puts their keys in one order, which a stub's description shows.
  fits: is.string.fits,
});
