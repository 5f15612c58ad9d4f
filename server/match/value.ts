import { InputError } from '../../common/errors.js';
import { isAsymmetric, isFields } from '../../common/show.js';
import { parseExactJson } from '../model/json.js';
import type { ValueMatcher, ValueRules } from '../model/match-fields.js';
import { testPattern } from '../model/pattern.js';
import { asymmetricFits, asymmetricFitsText, takesList } from './asymmetric.js';
import { jsonFits } from './json.js';
import { compileJsonPath } from './json-path.js';

type Value = string | Buffer;
type ValueTest = (value: Value | undefined) => boolean;

/** Takes every value that a name has: none when it is missing, several when it is repeated. */
export type ValuesTest = (values: readonly Value[]) => boolean;

type JaywayCompiler = (path: string, inner: ValuesTest | undefined) => (text: string | undefined) => boolean;

let compileJayway: JaywayCompiler = () => {
  throw new Error("WireMock's JSONPath has not been provided.");
};

/** Hands in the JSONPath dialect that `jaywayPath` is written in, which belongs to the WireMock format. */
export function provideJayway(compiler: JaywayCompiler): void {
  compileJayway = compiler;
}

export const isRules = (matcher: ValueMatcher | undefined): matcher is ValueRules => isFields(matcher);

export function compileValues(matcher: ValueMatcher): ValuesTest {
  const { includes, exactly, ...rest } = isRules(matcher) ? matcher : {};
  const listed = (exactly ?? includes)?.map(compileValue);
  const test = compileValue(isRules(matcher) ? rest : matcher);
  const anyFits: ValuesTest = (values) => (values.length === 0 ? test(undefined) : values.some(test));
  if (isAsymmetric(matcher)) {
    return (values) => {
      const texts = values.map(String);
      return takesList(matcher, texts) ? asymmetricFits(matcher, texts) : anyFits(values);
    };
  }
  if (!listed) return anyFits;
  return (values) =>
    (!exactly || values.length === listed.length) && listed.every((one) => values.some(one)) && anyFits(values);
}

function compileValue(matcher: ValueMatcher): ValueTest {
  if (matcher instanceof RegExp) return onText((text) => testPattern(matcher, text));
  if (isAsymmetric(matcher)) return (value) => asymmetricFitsText(matcher, value?.toString());
  if (!isRules(matcher)) return onText((text) => text === `${matcher}`);
  const tests = [...textTests(matcher), ...logicTests(matcher), ...contentTests(matcher)];
  return (value) => tests.every((test) => test(value));
}

/** Unicode mode refuses escapes that people write, such as `\-`, so it is on only for a pattern that needs it. */
export const toRegExp = (source: string, ignoreCase = false): RegExp =>
  new RegExp(source, `s${ignoreCase ? 'i' : ''}${/\\[pP]\{/.test(source) ? 'u' : ''}`);

function onText(test: (text: string) => boolean): ValueTest {
  return (value) => value !== undefined && test(value.toString());
}

function* textTests(rules: ValueRules): Iterable<ValueTest> {
  const { equals, contains, prefix, regex, ignoreCase } = rules;
  const joined = (text: string): string => (rules.ignoreLineBreaks ? text.replace(/[\r\n]/g, '') : text);
  const fold = (text: string): string => joined(ignoreCase ? text.toLowerCase() : text);
  if (equals !== undefined) yield onText((text) => fold(text) === fold(String(equals)));
  if (contains !== undefined) yield onText((text) => fold(text).includes(fold(contains)));
  if (prefix !== undefined) yield onText((text) => fold(text).startsWith(fold(prefix)));
  if (regex !== undefined) {
    const pattern = explained(`The regex ${JSON.stringify(regex)}`, () => toRegExp(regex, ignoreCase));
    yield onText((text) => testPattern(pattern, text));
  }
}

function* logicTests(rules: ValueRules): Iterable<ValueTest> {
  const { absent, not, all, any } = rules;
  if (rules.includes ?? rules.exactly)
    throw new InputError('"includes" and "exactly" cannot be inside another matcher.');
  if (absent !== undefined) yield (value) => (value === undefined) === absent;
  if (not !== undefined) {
    const test = compileValue(not);
    yield (value) => !test(value);
  }
  if (all) yield* all.map(compileValue);
  if (any) {
    const tests = any.map(compileValue);
    yield (value) => tests.some((test) => test(value));
  }
}

let parsed: { text: string; value: unknown } | undefined;

/** Stubs that differ only in their JSON all ask for the same body, one after another. It is let go after them. */
function parsedOnce(text: string): unknown {
  if (parsed?.text === text) return parsed.value;
  if (!parsed) void Promise.resolve().then(() => (parsed = undefined));
  parsed = { text, value: parseExactJson(text.replace(/^\uFEFF/, '')) };
  return parsed.value;
}

function* contentTests(rules: ValueRules): Iterable<ValueTest> {
  const { base64, json, jsonPath: path, jaywayPath, form } = rules;
  if (base64 !== undefined) {
    const bytes = Buffer.from(base64, 'base64');
    yield (value) => bytes.equals(typeof value === 'string' ? Buffer.from(value) : (value ?? Buffer.alloc(0)));
  }
  if (json !== undefined) {
    yield onText((text) => {
      const sent = parsedOnce(text);
      return sent !== undefined && jsonFits(json, sent, rules);
    });
  }
  if (form !== undefined) {
    const pairs = Object.entries(form).flatMap(([name, all]) =>
      [all].flat().map((one): [string, string] => [name, one]),
    );
    const wanted = sortedForm(pairs);
    yield onText((text) => sortedForm(text) === wanted);
  }
  if (jaywayPath !== undefined) {
    const inner = rules.value === undefined ? undefined : compileValues(rules.value);
    const what = `The JSONPath ${JSON.stringify(jaywayPath)}`;
    const test = explained(what, () => compileJayway(jaywayPath, inner));
    yield (value) => test(value?.toString());
  }
  if (path === undefined) {
    if (rules.value !== undefined && jaywayPath === undefined)
      throw new InputError('"value" needs a "jsonPath" beside it. Did you mean "equals"?');
    return;
  }
  const find = explained(`The JSONPath ${JSON.stringify(path)}`, () => compileJsonPath(path));
  const test = compileValues(rules.value ?? { absent: false });
  yield onText((text) => {
    const found = find(text);
    return found !== undefined && test(found);
  });
}

function sortedForm(form: string | [string, string][]): string {
  const fields = new URLSearchParams(form);
  fields.sort();
  return fields.toString();
}

function explained<T>(what: string, compile: () => T): T {
  try {
    return compile();
  } catch (cause) {
    throw new InputError(`${what} is not valid: ${(cause as Error).message}`, { cause });
  }
}
