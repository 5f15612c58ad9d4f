// Finds secrets by how they are written, without parsing: a body may be cut short, and a log line has no format.
import { unescape } from 'node:querystring';
import { isSecretName } from './names.js';

/** Where in a text a secret lies. */
export type Span = [start: number, end: number];

/** In each, the one group is the secret. */
const shapes = [
  /(?<![\w-])(eyJ[\w-]{8,}\.[\w-]+(?:\.[\w-]*){0,3})/dg,
  /\bBearer +((?=[\w.~+/-]*\d|[\w.~+/-]{20})[\w.~+/-]{6,}=*)/dgi,
  /\bBasic +((?=[A-Za-z\d+/]*[\d+/=]|[A-Za-z]+[a-z][A-Z])[A-Za-z\d+/]{8,}=*)/dg,
  /:\/\/[^\s/:@"']*:([^\s/@"']+)@/dg,
  /-----BEGIN [A-Z ]*PRIVATE KEY-----([^-]+)/dg,
];

/** A name and what joins it to a value: in JSON (also inside a string), a form, a log line, XML or multipart. */
const naming = /(?<![\w.%-])([A-Za-z_][\w.%-]{0,63})(\]?(?:\\?["'])? *[:=]\s*|>|"\r\n(?:[\w-]+:.*\r\n){0,4}\r\n)/g;
const quoted = /"((?:[^"\\\n]|\\.)*)"?|'((?:[^'\\\n]|\\.)*)'?|\\"((?:[^"\\\n]|\\[^"])*)/dy;
const listSeparator = /\s*[[,]\s*(?=\\?["'])/y;
const bare = {
  form: /([^\s&#;,"'<>)}\\]+)/dy,
  header: /(?:(?:Bearer|Basic|Token|Digest) +)?([^\s,"'<>[\]{})\\]+)/dy,
  element: /([^<]+)(?=<\/|$)/dy,
  line: /([^\r\n]+)/dy,
};
const noSecret = /^(true|false|null|undefined|Bearer|\[masked-\d+\])$/;

const generated = 'a1'.repeat(10);
const verdicts = new Map<string, boolean>();

/** Whether some value would be a secret under this name. The same few names come up in every body. */
function mayNameSecret(name: string): boolean {
  if (verdicts.size > 10_000) verdicts.clear();
  let verdict = verdicts.get(name);
  if (verdict === undefined) verdicts.set(name, (verdict = isSecretName(unescape(name), generated)));
  return verdict;
}

export const isSecret = (name: string, value: string): boolean =>
  mayNameSecret(name) && isSecretName(unescape(name), value);

export function secretsIn(text: string): Span[] {
  const spans: Span[] = [];
  if (text.length < 5) return spans;
  for (const shape of shapes) {
    for (let match; (match = shape.exec(text));) spans.push(match.indices?.[1] as Span);
  }
  for (let match; (match = naming.exec(text));) {
    const [, name = '', joint = ''] = match;
    if (!mayNameSecret(name) || (joint === '>' && text[match.index - 1] !== '<')) continue;
    for (const span of valuesAt(text, naming.lastIndex, name, joint)) {
      const value = text.slice(...span);
      if (value === '' || noSecret.test(value) || !isSecret(name, value)) continue;
      spans.push(span);
      naming.lastIndex = span[1];
    }
  }
  return spans;
}

function valuesAt(text: string, start: number, name: string, joint: string): Span[] {
  const read = (pattern: RegExp, at: number): Span | undefined => {
    pattern.lastIndex = at;
    return pattern.exec(text)?.indices?.slice(1).find(Boolean);
  };
  const one = (span: Span | undefined): Span[] => (span ? [span] : []);
  if (joint === '>') return one(read(bare.element, start));
  if (joint.startsWith('"\r\n')) return one(read(bare.line, start));
  if (text[start] === '[') {
    const items: Span[] = [];
    for (listSeparator.lastIndex = start; listSeparator.test(text); listSeparator.lastIndex = quoted.lastIndex) {
      items.push(...one(read(quoted, listSeparator.lastIndex)));
    }
    return items;
  }
  const inQuotes = read(quoted, start);
  if (inQuotes) return [inQuotes];
  if (joint.includes('=')) return one(read(bare.form, start));
  if (/cookie$/i.test(name) && joint.startsWith(':')) return one(read(bare.line, start));
  const span = read(bare.header, start);
  // In a sentence such as "bad token: expired", a plain word after the colon is the explanation.
  const isProse = span && /^[A-Za-z][a-z]{0,14}\.?$/.test(text.slice(...span)) && !/pass|pwd|secret/i.test(name);
  return isProse ? [] : one(span);
}

/** The value of a header that is secret by its name. Its scheme, or its cookies' names and attributes, stay. */
export function secretsInHeader(name: string, value: string): Span[] {
  if (!/^(set-)?cookie$/.test(name))
    return [[/^[A-Za-z][\w-]* +(?=\S)/.exec(/authorization$/.test(name) ? value : '')?.[0].length ?? 0, value.length]];
  const cookies = [...value.matchAll(/(?:^|;)(?:[^=;]*=)?([^;]*)/dg)].map(({ indices }) => indices?.[1] as Span);
  return name === 'cookie' ? cookies : cookies.slice(0, 1);
}
