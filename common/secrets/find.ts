// Finds secrets by how they are written, without parsing: a body may be cut short, and a log line has no format.
import { unescape } from 'node:querystring';
import { bracketsIn } from './brackets.js';
import { secretsUnderEscapes } from './escapes.js';
import { indentsIn } from './indents.js';
import { markupIn } from './markup.js';
import { isSecretName, type Judge } from './names.js';
import type { Secret } from './spans.js';
import { secretsInTree } from './tree.js';

/** Secret by their shape. Each ends with a group for the value. A match with none is passed over, and not read again. */
const certainShapes: [kind: string, RegExp, holds?: (value: string) => boolean][] = [
  [
    'private-key',
    /(-----BEGIN [A-Z ]{0,30}PRIVATE KEY[A-Z ]{0,6}-----(?:(?!-----)[^]){1,20000}-----END [A-Z ]+-----)/g,
  ],
  ['password', /:\/\/[^\s/:@"'<>]*:(?!\d+[?#,])([^\s/"<>]+)(?=@)/g],
  ['token', /:\/\/((?=[\w~-]*\d)[\w~-]{16,})(?=(?::[^\s/@"]*)?@)/g],
  ['jwt', /(?<![A-Za-z\d])(?:(eyJ[\w-]{5,}\.(?:[\w-]*\.[\w-]{12,}\.[\w-]+\.[\w-]{16,}|[\w-]{2,}\.[\w-]*))|eyJ[\w-]*)/g],
  [
    'bearer',
    /\b(?:[Bb]earer|BEARER)(?: +|\+)((?=[\w.~+/-]*(?:\d|[a-z][A-Z]|\w[_.~+/-]\w)|(?!auth|credential)\w{8})[\w.~+/-]{3,}[\w~+/-]=*)/g,
  ],
  [
    'basic',
    /\bBasic +([A-Za-z\d+/]{4,}=*)/g,
    (value) => /^[ -~]+:[ -~]+$/.test(Buffer.from(value, 'base64').toString()),
  ],
  ['authorization', /authorization {0,3}[:=] {0,3}(?:Bearer|Basic|Token) +([\w.~+/-]*[\w~+/-]=*)/gi],
  [
    'api-key',
    /\b((?:gh[pousr]_|github_pat_|glpat-|xox[abprs]-|[rs]k_(?:live|test)_|AIza)[\w-]{16,}|A[KS]IA[A-Z\d]{16}\b)/g,
  ],
];
/** These also fit what is cut short, and some ordinary text. */
const likelyShapes: typeof certainShapes = [
  ['jwt', /(?<![\w-])(eyJ[\w-]{8,}\.[\w-]+(?:\.[\w-]*){0,3})/g],
  ['basic', /\bBasic +((?=[A-Za-z\d+/]*[\d+/=]|[A-Za-z]+[a-z][A-Z])[A-Za-z\d+/]{8,}=*)/g],
  ['private-key', /-----BEGIN [A-Z ]{0,30}PRIVATE KEY[A-Z ]{0,6}-----((?:(?!-----)[^"]){1,20000})/g],
];

/** `name` finds a name and what joins it to its value. `value` picks the sticky pattern that reads on from there. */
interface Naming {
  name: RegExp;
  value(name: string, joint: string, next: string): RegExp | undefined;
  /** A parameter's value is percent-encoded, and its name may be a path such as `credentials.user`. */
  isParameter?: true;
}

const values = {
  parameter: /([^&#\s"'<>;]+)/y,
  quoted: /"([^"\\\n]*(?:\\.[^"\\\n]*)*)(?=")|'([^'\\\n]*(?:\\.[^'\\\n]*)*)(?=')/y,
  generated: /((?=[\w!@#$%^*+/~-]*\d)(?=[\d!@#$%^*+/~_-]*[a-z])[\w!@#$%^*+/~-]{6,}=*)(?=[,.]?(?:\s|$))/iy,
  line: /([^\r\n]+)/y,
  openQuoted: /"([^"\\\n]*(?:\\.[^"\\\n]*)*)|'([^'\\\n]*(?:\\.[^'\\\n]*)*)/y,
  form: /([^\s&#;,"'<>)}\\]+)/y,
  word: /(?:(?:Bearer|Basic|Token|Digest) +)?([^\s,"'<>[\]{})\\]+)/y,
  /** In a sentence such as "bad token: expired", a plain word after the colon is the explanation. */
  noPlainWord:
    /(?:(?:Bearer|Basic|Token|Digest) +)?(?![A-Za-z][a-z]{0,14}\.?(?![^\s,"'<>[\]{})\\]))([^\s,"'<>[\]{})\\]+)/y,
};

const certainNamings: Naming[] = [
  { name: /(?<=^|[?&#;"'])([\w.%[\]-]{1,100})=/g, value: () => values.parameter, isParameter: true },
  {
    name: /(?<![\w-])([\w-]{1,100})["']?\s{0,3}[:=]\s{0,3}/g,
    value: (_name, _joint, next) => (/["']/.test(next) ? values.quoted : values.generated),
  },
  { name: /\bname="([^"\r\n]{1,100})"\r?\n(?:[\w-]+:.*\r?\n){0,4}\r?\n/g, value: () => values.line },
];
const likelyNaming: Naming = {
  name: /(?<![\w.%-])([A-Za-z_][\w.%-]{0,63})(\]?["']? *[:=](?![ \t]*\r?\n *(?:- |[\w.-]+:))\s*)/g,
  value(name, joint, next) {
    if (next === '[') return undefined;
    if (/["']/.test(next)) return values.openQuoted;
    if (joint.includes('=')) return values.form;
    if (/cookie$/i.test(name) && joint.startsWith(':')) return values.line;
    return /pass|pwd|secret/i.test(name) ? values.word : values.noPlainWord;
  },
};
const noSecret = /^(|true|false|null|undefined|Object|Array|Bearer|\[masked-\d+\])$/;
const escapeDepth = 3;

/** For a text that must still work afterwards, such as a script: only what its syntax marks off. They may overlap. */
export const secretsIn = (text: string, judge: Judge): Secret[] => find(text, judge, false);

/** For a text that is only read: those, and also what is cut short or stands unquoted in a log line. */
export const likelySecretsIn = (text: string): Secret[] =>
  find(text, { isSecret: isSecretName }, true).filter(({ value }) => !noSecret.test(value));

function find(text: string, judge: Judge, likely: boolean, depth = 0): Secret[] {
  if (text.length < 5) return [];
  const brackets = bracketsIn(text, likely);
  // Quotes of one kind can hold those of the other with no escape, as in { body: '{"token":{...}}' }.
  const quoted = brackets.leaves.filter(({ value }) => value.includes('{') && !value.includes('\\'));
  const trees = [
    brackets,
    markupIn(text, likely),
    indentsIn(text),
    ...quoted.map(({ value, start }) => bracketsIn(value, likely, start)),
  ];
  const inTrees = trees.flatMap((tree) => secretsInTree(tree, judge));
  const byName = [...(likely ? [likelyNaming] : []), ...certainNamings].flatMap((naming) => named(text, naming, judge));
  // Of two that find a value at one place, the earlier knows better where it ends and how it is encoded.
  const byStart = new Map([...inTrees, ...byName].reverse().map((secret) => [secret.start, secret]));
  const byShape = shaped(text, likely ? [...likelyShapes, ...certainShapes] : certainShapes);
  const escaped =
    depth < escapeDepth ? secretsUnderEscapes(text, (inner) => find(inner, judge, likely, depth + 1)) : [];
  return [...byStart.values(), ...byShape, ...escaped].sort((a, b) => a.start - b.start);
}

function shaped(text: string, shapes: typeof certainShapes): Secret[] {
  const secrets: Secret[] = [];
  for (const [kind, pattern, holds = Boolean] of shapes) {
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      const secret = secretOf(match, kind);
      if (holds(secret.value)) secrets.push(secret);
    }
  }
  return secrets;
}

function named(text: string, naming: Naming, { isSecret }: Judge): Secret[] {
  const secrets: Secret[] = [];
  for (let match = naming.name.exec(text); match; match = naming.name.exec(text)) {
    const name = unescape(match[1] ?? '').replaceAll('.', naming.isParameter ? '[' : '.');
    const at = naming.name.lastIndex;
    // Under most names not even a value that looks generated is secret, so theirs need not be read.
    const pattern = isSecret(name, 'a1b2c3d4e5f6') && naming.value(name, match[2] ?? '', text.charAt(at));
    if (!pattern) continue;
    pattern.lastIndex = at;
    const found = pattern.exec(text);
    const secret = found && secretOf(found, name);
    if (!secret?.value) continue;
    const isOne = isSecret(name, secret.value);
    if (isOne) secrets.push({ ...secret, value: naming.isParameter ? unescape(secret.value) : secret.value });
    // A long value is not searched for more names, each of which might read to its end again.
    if (isOne || secret.value.length > 200) naming.name.lastIndex = secret.end;
  }
  return secrets;
}

function secretOf(match: RegExpExecArray, name: string): Secret {
  const value = match.slice(1).findLast((group) => group !== undefined) ?? '';
  const end = match.index + match[0].length;
  return { start: end - value.length, end, name, value };
}

/** The cookies' values in a Cookie or Set-Cookie header. Their names and attributes are no secret. */
export function cookiesIn(header: string, value: string): Secret[] {
  const cookies = Array.from(value.matchAll(/(?:^|;)(?:([^=;]*)=)?([^;]*)/dg), (match) =>
    secretOf(match, match[1] ?? ''),
  );
  return /^set-/i.test(header) ? cookies.slice(0, 1) : cookies;
}

/** The password in the base64 text of Basic credentials. */
export const passwordIn = (credentials: string): string =>
  /^(?:[^:]*:)?(.*)/.exec(Buffer.from(credentials, 'base64').toString())?.[1] ?? '';
