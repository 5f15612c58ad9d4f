import { check } from '../../common/check.js';
import { InputError } from '../../common/errors.js';
import { isFields, show } from '../../common/show.js';
import { unknownWord } from '../../common/spelling.js';
import { parseJson } from '../model/json.js';
import {
  matchShape,
  operationName,
  type Match,
  type MatchRules,
  type ValueMatcher,
  type ValueRules,
} from '../model/match-fields.js';
import { allConditions, paramsPattern, readsBody } from './conditions.js';
import { operationRulesOf } from './graphql.js';
import { checkPlaceholders } from './json.js';
import { toRules } from './rules.js';
import { headerSlips, hostSlips, pathSlips, querySlips, siteSlips, type Slips } from './slips.js';
import { compileValues, isRules } from './value.js';

function refuse(place: string, problem: string): never {
  throw new InputError(`The match: "${place}" ${problem}`);
}

/**
 * For a match from code or the admin API. Beyond a malformed one, it refuses one that would fit more or less than it
 * seems to. Files are spared that, since a recording may hold any path: `backcourt check` warns of their slips.
 */
export function checkMatch(match: Match): MatchRules {
  check('The match', matchShape, match);
  const written: MatchRules = typeof match === 'string' ? { route: match } : match instanceof RegExp ? {} : match;
  checkDefined('', written);
  const rules = toRules(match);
  if (written.route === undefined && allConditions(rules).length === 0 && written.method === undefined) {
    throw new InputError(`The match ${show(match)} asks nothing of a request. For every request, write "*".`);
  }
  checkAddress(written, rules);
  checkParams(rules);
  if (/(^|\s)wss?:\/\//.test(written.route ?? '') && readsBody({ ...rules, graphql: undefined })) {
    refuse('route', 'is a WebSocket, whose handshake has no body. For its messages, use toHaveSentMessage.');
  }
  for (const [name, matcher] of Object.entries(rules.headers ?? {})) {
    checkText('The header', name, headerSlips);
    if (/^x-backcourt-attempt$/i.test(name) && !(isRules(matcher) && matcher.absent)) {
      refuse(`headers.${name}`, 'is hidden from matching. Read the "tag" of an exchange.');
    }
  }
  for (const [place, matcher] of matchersOf(rules)) checkMatcher(place, matcher);
  if (rules.json !== undefined) checkJson('json', rules.json);
  for (const { variables, exactVariables, ...others } of operationRulesOf(rules.graphql ?? [])) {
    if (Object.keys({ ...variables, ...others }).length === 0 && !exactVariables)
      refuse('graphql', 'asks nothing of an operation. Give its name, its variables or its hash.');
    if (typeof others.operation === 'string') check('The match: "graphql.operation"', operationName, others.operation);
    checkPlaceholders(variables);
  }
  if (
    rules.multipart?.length === 0 ||
    rules.multipart?.some((part) => Object.keys(part).every((key) => key === 'every'))
  ) {
    refuse('multipart', 'asks nothing of a part. Give a name, a fileName, headers or a body.');
  }
  return rules;
}

/** For a route that is made from a request, whose host may have no dot, or whose path may look like a slip. */
export function isMatch(match: Match): boolean {
  try {
    return !!checkMatch(match);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** As `checkMatch`, for a matcher that stands alone. */
export function checkValueMatcher(place: string, matcher: ValueMatcher): void {
  checkDefined(`${place}.`, matcher);
  checkMatcher(place, matcher);
  compileValues(matcher);
}

/** In a match, leaving a field out widens it, and an undefined one is most often a variable that was never set. */
function checkDefined(above: string, value: unknown): void {
  if (!Array.isArray(value) && !isFields(value)) return;
  for (const [key, item] of Object.entries(value)) {
    if (item === undefined) refuse(above + key, 'is undefined. Give it a value, or leave it out.');
    checkDefined(`${above}${key}.`, item);
  }
}

function checkText(what: string, text: string, slips: Slips, whole = text): void {
  for (const [sign, way] of slips) {
    const found = sign.exec(text)?.[0];
    if (found !== undefined) throw new InputError(`${what} ${show(whole)} is not understood at ${show(found)}. ${way}`);
  }
}

function checkAddress(written: MatchRules, rules: MatchRules): void {
  const { route, path, host, site } = written;
  if (route !== undefined) {
    const [, origin = '', rest = '', query = ''] =
      /^(?:[A-Za-z-]+\s+)?((?:\w+:\/\/)?[^/?]*)([^?]*)(.*)$/s.exec(route.trim()) ?? [];
    checkText('The route', origin.replace(/^\w+:\/\/|:\d+$/g, ''), hostSlips, route);
    if (/^(?!localhost$)[\w-]+$/i.test(origin)) {
      throw new InputError(
        `The route ${show(route)} names the host "${origin}". Start a path with "/", or such a host with http://.`,
      );
    }
    if (origin === '')
      checkText('The route', rest, [[/^\/\//, 'Start a path with one slash, and a host with none.']], route);
    checkText('The route', rest, pathSlips, route);
    checkText('The route', query, querySlips, route);
  }
  if (typeof path === 'string') checkText('The path', path, pathSlips);
  if (typeof written.url === 'string')
    checkText('The url', written.url, [
      [/\/(:[a-z]\w*|\*)(?=[/?]|$)/i, 'A url is literal. For a pattern, use "path".'],
    ]);
  if (site !== undefined) checkText('The site', site, siteSlips);
  if (host === '' || site === '') refuse(host === '' ? 'host' : 'site', 'is empty. Give a name, or leave it out.');
  for (const { text, exact } of literalsOf(host)) {
    checkText('The host', text, hostSlips);
    if (exact && typeof host !== 'string' && /[A-Z*]/.test(text))
      refuse('host', `is in lower case and has no *, so ${show(text)} never fits.`);
  }
  for (const field of ['path', 'url'] as const) {
    const matcher = rules[field];
    if (field === 'path' && typeof matcher === 'string') continue;
    const source = matcher instanceof RegExp ? matcher.source : isRules(matcher) ? matcher.regex : undefined;
    const misfit = literalsOf(matcher).find(
      ({ text, start }) => (start && !/^(\/|\*$)/.test(text)) || (field === 'path' && text.includes('?')),
    );
    if (misfit ?? /^(\^https?|https?\??:|\^?(GET|POST|PUT|PATCH|DELETE)( |\\s))/.test(source ?? '')) {
      const seen = field === 'path' ? 'the path, such as /feed' : 'the path and query, such as /feed?page=2';
      refuse(field, `sees only ${seen}, so ${show(misfit?.text ?? matcher)} never fits.`);
    }
  }
}

/** The texts that a matcher compares with. `exact`: in their own case. `start`: from the value's first character. */
function literalsOf(matcher: ValueMatcher | undefined): { text: string; exact: boolean; start: boolean }[] {
  if (typeof matcher === 'string') return [{ text: matcher, exact: true, start: true }];
  if (!isRules(matcher)) return [];
  const own = (['equals', 'prefix', 'contains'] as const).flatMap((name) =>
    name in matcher ? [{ text: String(matcher[name]), exact: !matcher.ignoreCase, start: name !== 'contains' }] : [],
  );
  return own.concat([matcher.not, ...(matcher.all ?? []), ...(matcher.any ?? [])].flatMap(literalsOf));
}

function checkParams(rules: MatchRules): void {
  const pattern = rules.params && (paramsPattern(rules) ?? '');
  const names = typeof pattern === 'string' ? pattern.match(/(?<=\/:)\w+/g) : pattern?.source.match(/(?<=\(\?<)\w+/g);
  for (const name in rules.params) {
    if (!names) refuse('params', `names ${show(name)}, but the path has no :name and no named group.`);
    if (!names.includes(name)) throw new InputError(unknownWord('The path parameter', name, names));
  }
}

function* matchersOf(rules: MatchRules): Iterable<[place: string, matcher: ValueMatcher | undefined]> {
  for (const field of ['host', 'clientIp', 'path', 'url', 'body'] as const) yield [field, rules[field]];
  for (const field of ['params', 'query', 'headers', 'cookies', 'form'] as const) {
    const exact = (field === 'query' && rules.exactQuery) || (field === 'form' && rules.exactForm);
    for (const [name, matcher] of Object.entries(rules[field] ?? {})) {
      // There, `{}` allows a name without asking for it.
      if (!exact || !isRules(matcher) || Object.keys(matcher).length > 0) yield [`${field}.${name}`, matcher];
    }
  }
  for (const operation of operationRulesOf(rules.graphql ?? [])) {
    for (const field of ['operation', 'hash', 'document'] as const) yield [`graphql.${field}`, operation[field]];
  }
  for (const { name, fileName, body, headers = {} } of rules.multipart ?? []) {
    for (const matcher of [name, fileName, body, ...Object.values(headers)]) yield ['multipart', matcher];
  }
}

const texts = ['equals', 'contains', 'prefix'] as const;
const modified = {
  ignoreCase: [...texts, 'regex'],
  ignoreLineBreaks: texts,
  ignoreArrayOrder: ['json'],
  ignoreExtra: ['json'],
} as const;
const lists = ['all', 'any', 'includes', 'exactly'] as const;

function checkMatcher(place: string, matcher: ValueMatcher | undefined): void {
  if (!isRules(matcher)) return;
  const has = (name: keyof ValueRules): boolean => name in matcher;
  for (const [modifier, tests] of Object.entries(modified)) {
    if (modifier in matcher && !tests.some(has))
      refuse(`${place}.${modifier}`, `needs ${tests.join(' or ')} beside it.`);
  }
  if (Object.keys(matcher).length === 0)
    refuse(place, 'fits anything, even nothing. For any value, use { absent: false }.');
  for (const name of ['contains', 'prefix', 'regex', 'all', 'any', 'includes'] as const) {
    if (matcher[name]?.length === 0)
      refuse(`${place}.${name}`, 'is empty, so it tests nothing. Fill it in, or leave it out.');
  }
  if (has('includes') && has('exactly')) refuse(place, 'has both "includes" and "exactly". Keep one.');
  if (matcher.absent && ([...texts, 'regex', 'json', 'jsonPath', 'jaywayPath', 'form'] as const).some(has)) {
    refuse(place, 'must both be absent and have a value. To deny a test, put it under "not".');
  }
  if (has('json')) checkJson(`${place}.json`, matcher.json);
  for (const name of ['not', 'value'] as const) checkMatcher(`${place}.${name}`, matcher[name]);
  for (const name of lists) for (const inner of matcher[name] ?? []) checkMatcher(`${place}.${name}`, inner);
}

function checkJson(place: string, json: unknown): void {
  if (typeof json === 'string' && /^\s*[[{]/.test(json) && parseJson(json)) {
    refuse(place, 'is JSON in a string, which fits only a body that is such a string. Give the object itself.');
  }
  checkPlaceholders(json);
}
