// How the request or the message that comes nearest to a match differs from it.
import type { Sent } from '../../common/graphql/request.js';
import { isFields, show } from '../../common/show.js';
import { unlikeness } from '../../common/spelling.js';
import { isRecord, parseExactJson, stringifyJson } from '../model/json.js';
import type { ValueMatcher } from '../model/match-fields.js';
import { MockRequest } from '../model/request.js';
import type { Match } from '../model/types.js';
import { unlessUnjudged } from '../model/unjudged.js';
import { checkMatch } from './check.js';
import { allConditions } from './conditions.js';
import { jsonFits, type JsonFlags } from './json.js';
import { isRules } from './value.js';

/** Both values are whole, and as JSON would write them, so that a secret in them can still be found. */
export interface Difference {
  subject: string;
  expected: string;
  got: string;
  /** It was to be JSON, and is not. */
  isOtherKind?: boolean;
}

export interface Nearest {
  index: number;
  differences: Difference[];
}

const comparedCharacters = 200;
const written = (value: unknown): string => (value === undefined ? 'nothing' : stringifyJson(value));
const wanted = (value: unknown): string => (typeof value === 'string' ? JSON.stringify(value) : show(value));

function inJson(path: string, expected: unknown, actual: unknown, flags: JsonFlags): Difference[] {
  if (unlessUnjudged(() => jsonFits(expected, actual, flags)) !== false) return [];
  const areLists = Array.isArray(expected) && Array.isArray(actual) && !flags.ignoreArrayOrder;
  const areFields = isFields(expected) && isRecord(actual);
  const inner = (areLists || areFields ? Object.entries(expected) : []).flatMap(([key, item]) =>
    inJson(path + (areLists ? `[${key}]` : `.${key}`), item, (actual as Record<string, unknown>)[key], flags),
  );
  return inner.length > 0 ? inner : [{ subject: path, expected: wanted(expected), got: written(actual) }];
}

/** For values that are known not to fit. JSON is followed down to the fields that differ. */
function inValues(
  subject: string,
  matcher: unknown,
  values: readonly (string | Buffer)[],
  flags: JsonFlags = {},
): Difference[] {
  const texts = values.map(String);
  const rules = isRules(matcher as ValueMatcher) ? (matcher as JsonFlags & { json?: unknown }) : {};
  const sent = rules.json === undefined ? undefined : parseExactJson(texts[0] ?? '');
  const fields = sent === undefined ? [] : inJson('', rules.json, sent, { ...flags, ...rules });
  if (fields.length > 0)
    return fields.map((field) => ({ ...field, subject: field.subject ? `${subject} at $${field.subject}` : subject }));
  const got = written(texts.length > 1 ? texts : texts[0]);
  return [
    {
      subject,
      expected: wanted(rules.json ?? matcher),
      got,
      isOtherKind: rules.json !== undefined && sent === undefined,
    },
  ];
}

/** A wrong path or operation counts for more than any other difference, and the less alike the more. */
function weightOf({ subject, expected, got, isOtherKind }: Difference): number {
  const apart = unlikeness(expected.slice(0, comparedCharacters), got.slice(0, comparedCharacters));
  if (['path', 'url', 'operation', 'hash', 'batch'].includes(subject)) return 1 + 4 * apart;
  return subject === 'method' ? 0.9 : isOtherKind ? 0.5 : 0.02 + 0.02 * apart;
}

/** Of equals, the latest. One that fits, or cannot be judged, has no difference and is passed over. */
function nearestOf(all: Difference[][]): Nearest | undefined {
  const distances = all.map((each) => each.reduce((sum, one) => sum + weightOf(one), 0) || Infinity);
  const index = distances.lastIndexOf(distances.reduce((a, b) => Math.min(a, b), Infinity));
  const differences = all[index];
  return differences?.length ? { index, differences } : undefined;
}

export function nearestRequest(match: Match, requests: Sent[]): Nearest | undefined {
  const rules = checkMatch(match);
  const conditions = allConditions(rules);
  let gaveUp = false;
  function differencesOf(sent: Sent): Difference[] {
    const request = MockRequest.from(sent);
    const parts = conditions.flatMap((condition) => condition.parts?.(request) ?? condition);
    return parts.flatMap((part) => {
      // Each slow pattern would stall the run again, for the sake of a hint.
      const holds = gaveUp && typeof part.expected === 'object' ? undefined : unlessUnjudged(() => part.holds(request));
      gaveUp ||= holds === undefined && !request.bodyError;
      if (holds !== false) return [];
      const isJson = part.isJson ?? part.subject === 'JSON body';
      return inValues(
        part.subject,
        isJson ? { json: part.expected, ignoreExtra: true } : part.expected,
        part.read(request),
      );
    });
  }
  return nearestOf(requests.map(differencesOf));
}

/** @param texts messages or lines, none of which fits */
export const nearestText = (subject: string, matcher: ValueMatcher, texts: (string | Buffer)[]): Nearest | undefined =>
  nearestOf(texts.map((text) => inValues(subject, matcher, [text], { ignoreExtra: true })));
