// Finds secrets by how they are written, without parsing: a body may be cut short, and a log line has no format.
import { unescape } from 'node:querystring';
import { isSecretName } from './names.js';
import type { Span } from './spans.js';

export interface Secret extends Span {
  /** The name that it was given under, or else what kind of secret it is. */
  name: string;
}

/** Each pattern ends with a group for the value. One that has a name is secret only if that name says so. */
const certain = {
  'private-key': /(-----BEGIN [A-Z ]*PRIVATE KEY-----[^-]+-----END [A-Z ]*PRIVATE KEY-----)/g,
  parameter: /(?<=^|[?&#;])(?<name>[\w.%[\]-]{1,100})=([^&#\s"'<>;]+)/g,
  element: /<(?<name>[\w:-]{1,100})>([^<]+)(?=<\/\1>)/g,
  // Only a private key takes a quoted value past the end of its line.
  field: /\b(?<name>[\w-]{1,100})["']?\s{0,3}[:=]\s{0,3}["']([^"'\n]+(?:(?<=KEY-----)\n[^-]+-[^"'\n]+)?)(?=["'])/g,
  password: /:\/\/[^\s/:@"']*:([^\s/@"']+)(?=@)/g,
  jwt: /\b(eyJ[\w-]{5,}\.[\w-]{2,}\.[\w-]*)/g,
};
/** These also fit what is cut short, and some ordinary text. */
const likely = {
  jwt: /(?<![\w-])(eyJ[\w-]{8,}\.[\w-]+(?:\.[\w-]*){0,3})/g,
  bearer: /\bBearer +((?=[\w.~+/-]*\d|[\w.~+/-]{20})[\w.~+/-]{6,}=*)/gi,
  basic: /\bBasic +((?=[A-Za-z\d+/]*[\d+/=]|[A-Za-z]+[a-z][A-Z])[A-Za-z\d+/]{8,}=*)/g,
  'private-key': /-----BEGIN [A-Z ]*PRIVATE KEY-----([^-]+)/g,
  element: /<(?<name>[\w.%-]{1,64})>([^<]+)(?=<\/|$)/g,
};

/** A name and what joins it to a value: in JSON (also inside a string), a form, a log line or multipart. */
const naming = /(?<![\w.%-])([A-Za-z_][\w.%-]{0,63})(\]?(?:\\?["'])? *[:=]\s*|"\r\n(?:[\w-]+:.*\r\n){0,4}\r\n)/g;
const quoted = /"((?:[^"\\\n]|\\.)*)|'((?:[^'\\\n]|\\.)*)|\\"((?:[^"\\\n]|\\[^"])*)/y;
const listSeparator = /["']?\s*[[,]\s*(?=\\?["'])/y;
const bare = {
  form: /([^\s&#;,"'<>)}\\]+)/y,
  header: /(?:(?:Bearer|Basic|Token|Digest) +)?([^\s,"'<>[\]{})\\]+)/y,
  line: /([^\r\n]+)/y,
};
const noSecret = /^(|true|false|null|undefined|Bearer|\[masked-\d+\])$/;

/** For a text that must still work afterwards, such as a script: only what its syntax marks off. They may overlap. */
export function secretsIn(
  text: string,
  isSecret: typeof isSecretName,
  patterns: Record<string, RegExp> = certain,
): Secret[] {
  const secrets: Secret[] = [];
  for (const [kind, pattern] of Object.entries(patterns)) {
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      const name = match.groups?.name;
      const secret = secretOf(match, name ?? kind);
      if (name !== undefined && !isSecret(unescape(name), secret.value)) continue;
      secrets.push(kind === 'parameter' ? { ...secret, value: unescape(secret.value) } : secret);
    }
  }
  return secrets;
}

/** For a text that is only read: those, and also what is cut short or stands unquoted in a log line. */
export function likelySecretsIn(text: string): Secret[] {
  if (text.length < 5) return [];
  const isSecret = (name: string, value: string): boolean => isSecretName(name, value) && !noSecret.test(value);
  const secrets = secretsIn(text, isSecret, likely);
  for (let match = naming.exec(text); match; match = naming.exec(text)) {
    const name = unescape(match[1] ?? '');
    // Under most names not even a value that looks generated is secret, so theirs need not be read.
    if (!isSecret(name, 'a1b2c3d4e5f6')) continue;
    for (const secret of valuesAt(text, naming.lastIndex, name, match[2] ?? '')) {
      if (!isSecret(name, secret.value)) continue;
      secrets.push(secret);
      naming.lastIndex = secret.end;
    }
  }
  // Where both find a value, these know better where it ends: at a log line's comma, and not at an escaped quote.
  const starts = new Set(secrets.map(({ start }) => start));
  return [...secrets, ...secretsIn(text, isSecret).filter(({ start }) => !starts.has(start))];
}

function valuesAt(text: string, start: number, name: string, joint: string): Secret[] {
  const read = (pattern: RegExp, at = start): Secret[] => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    return match ? [secretOf(match, name)] : [];
  };
  if (joint.startsWith('"\r\n')) return read(bare.line);
  if (text[start] === '[') {
    const items: Secret[] = [];
    for (listSeparator.lastIndex = start; listSeparator.test(text); listSeparator.lastIndex = quoted.lastIndex) {
      items.push(...read(quoted, listSeparator.lastIndex));
    }
    return items;
  }
  const inQuotes = read(quoted);
  if (inQuotes.length > 0) return inQuotes;
  if (joint.includes('=')) return read(bare.form);
  if (/cookie$/i.test(name) && joint.startsWith(':')) return read(bare.line);
  // In a sentence such as "bad token: expired", a plain word after the colon is the explanation.
  return read(bare.header).filter(
    ({ value }) => /pass|pwd|secret/i.test(name) || !/^[A-Za-z][a-z]{0,14}\.?$/.test(value),
  );
}

function secretOf(match: RegExpExecArray, name: string): Secret {
  const value = match.findLast((group) => group !== undefined) ?? '';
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
