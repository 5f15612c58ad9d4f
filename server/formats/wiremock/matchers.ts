import { isRecord } from '../../match/json.js';
import { mapStrings } from '../../reply/template.js';
import { parseJson } from '../../request.js';
import { unknownWord } from '../../spelling.js';
import type { ValueMatcher, ValueRules } from '../../types.js';
import { defined, type Field } from '../field.js';
import { translateRegex, type Pattern } from './java-regex.js';
import { compileJayway } from './jayway.js';

export function regexOf(field: Field, oneLine = false, source = field.text()): Pattern {
  try {
    return translateRegex(source, { oneLine });
  } catch (error) {
    return field.refuse(
      `The regular expression ${JSON.stringify(source)} cannot be used: ${(error as Error).message}.`,
    );
  }
}

const regexPlaceholder = '${json-unit.regex}';
const knownPlaceholder = /^\$\{json-unit\.(any-(string|number|boolean)|ignore|ignore-element)\}$/;

function equalToJson(operand: Field, matcher: Field): ValueRules {
  const written = typeof operand.value === 'string' ? parseJson(operand.value) : operand.value;
  if (written === undefined) operand.mustBe('JSON, or text that holds JSON');
  const json = mapStrings(written, (given, isKey) => {
    const text = isKey ? given : given.replace(/^#(?=\{json-unit\.)/, '$');
    if (isKey || !text.startsWith('${json-unit.') || knownPlaceholder.test(text)) return text;
    const pattern = text.startsWith(regexPlaceholder) && regexOf(operand, false, text.slice(regexPlaceholder.length));
    if (pattern && !pattern.ignoreCase && !/\\[pP]\{/.test(pattern.regex)) return regexPlaceholder + pattern.regex;
    return operand.refuse(
      `The placeholder ${JSON.stringify(text)} is not supported. Use matchesJsonPath for this value.`,
    );
  });
  const flags = {
    ignoreArrayOrder: matcher.at('ignoreArrayOrder').flag(),
    ignoreExtra: matcher.at('ignoreExtraElements').flag(),
  };
  return defined({ json, ...flags });
}

function matchesJsonPath(operand: Field): ValueRules {
  const expression = isRecord(operand.value) ? operand.at('expression') : operand;
  const jaywayPath = expression.text();
  try {
    compileJayway(jaywayPath);
  } catch (error) {
    expression.refuse(`The JSONPath ${JSON.stringify(jaywayPath)} cannot be used: ${(error as Error).message}.`);
  }
  return expression !== operand && operand.keys().length > 1
    ? { jaywayPath, value: toMatcher(operand) }
    : { jaywayPath };
}

const operators: Record<string, (operand: Field, matcher: Field) => ValueMatcher> = {
  equalTo(operand, matcher) {
    const equals = typeof operand.value === 'string' ? operand.value : operand.mustBe('text in quotes');
    return matcher.at('caseInsensitive').flag() ? { equals, ignoreCase: true } : equals;
  },
  binaryEqualTo: (operand) => ({ base64: operand.text() }),
  contains: (operand) => ({ contains: operand.text() }),
  doesNotContain: (operand) => ({ not: { contains: operand.text() } }),
  matches: (operand) => regexOf(operand),
  doesNotMatch: (operand) => ({ not: regexOf(operand) }),
  not: (operand) => ({ not: toMatcher(operand) }),
  and: (operand) => ({ all: operand.items().map(toMatcher) }),
  or: (operand) => ({ any: operand.items().map(toMatcher) }),
  absent(operand) {
    if (operand.value === false) operand.warn('WireMock reads "absent": false as true, and so does backcourt.');
    return { absent: true };
  },
  anything: () => ({}),
  equalToJson,
  matchesJsonPath,
};

// prettier-ignore
const unsupported = [
  'matchesJsonSchema', 'equalToXml', 'matchesXPath', 'before', 'after', 'equalToDateTime', 'equalToNumber',
  'greaterThanNumber', 'greaterThanEqualNumber', 'lessThanNumber', 'lessThanEqualNumber',
];
const modifiers = ['caseInsensitive', 'ignoreArrayOrder', 'ignoreExtraElements', 'expression'];

/** The first operator in the object decides. */
export function toMatcher(matcher: Field): ValueMatcher {
  const keys = matcher.keys().filter((key) => !modifiers.includes(key));
  const name = keys.find((key) => Object.hasOwn(operators, key) || unsupported.includes(key));
  if (name === undefined) {
    const [first] = keys;
    if (first === undefined) return matcher.mustBe('a matcher, such as { "equalTo": "text" }');
    return matcher.at(first).refuse(unknownWord('The matcher', first, Object.keys(operators)));
  }
  const operand = matcher.at(name);
  const translate = operators[name];
  if (!translate)
    return operand.refuse(`The matcher "${name}" is not supported. Use "matches", or a function in a spec.`);
  for (const other of keys.filter((key) => key !== name)) {
    matcher.at(other).warn(`"${other}" is ignored, as in WireMock: "${name}" decides. Join matchers with "and".`);
  }
  return translate(operand, matcher);
}

/** For a name that may be repeated. */
export function toMultiMatcher(matcher: Field): ValueMatcher {
  const [includes, exactly] = ['includes', 'hasExactly'].map((key) => matcher.at(key).ifGiven?.items().map(toMatcher));
  return exactly ? { exactly } : includes ? { includes } : toMatcher(matcher);
}

export function allOf(matchers: ValueMatcher[]): ValueMatcher | undefined {
  // Bare '' would ask for an empty body, which in WireMock no "equalTo" fits.
  if (matchers[0] === '' || matchers.length > 1) return { all: matchers };
  return matchers[0];
}
