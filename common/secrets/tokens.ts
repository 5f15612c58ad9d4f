// The tokens that a request presents: the credentials that a server can let expire, and that an app can renew.
import type { Exchange, JournalRequest } from '../exchange/exchange.js';
import { inWords, isSecretName } from './names.js';

export interface PresentedToken {
  /** The host, and the header, cookie or parameter. */
  place: string;
  value: string;
}

/** The `stub` of an exchange that was refused because every token had been expired. */
export const expiredTokenStub = 'expired token';

/** A password or an API key is left out, since nothing that the app does could renew it. */
const tokenName = /(token|jwt|bearer|sess(ion)?(-?(id|key))?|(^|-)(sid|auth|authorization))$/;
/** These say nothing of who is calling. */
const otherToken = /csrf|xsrf|captcha|idempoten|(^|-)(push|fcm|device|proxy)-/;
const jwt = /^eyJ[\w-]+\.[\w-]+\.[\w-]*$/;
const renewalPath = /(^|-)(tokens?|refresh|renew|log-?in|sign-?in|auth|authenticate)$/;
const renewalField = /(^|["&])(grant_type|refresh[-_]?token|password)("\s*:|=)/i;

function namedValues({ url, headers: { cookie = '', ...headers } }: JournalRequest): [string, string][] {
  const cookies = [...String(cookie).matchAll(/([^=;\s]+)=([^;]*)/g)];
  return [
    ...Object.entries(headers).map(([name, value]): [string, string] => [name, String(value)]),
    ...cookies.map(([, name = '', value = '']): [string, string] => [name, value]),
    ...new URL(url).searchParams,
  ];
}

export function tokensIn(request: JournalRequest): PresentedToken[] {
  if (!URL.canParse(request.url)) return [];
  const { host } = new URL(request.url);
  return namedValues(request).flatMap(([name, sent]) => {
    const words = inWords(name);
    if (/^(Basic|Digest|Client-ID) /i.test(sent) || otherToken.test(words)) return [];
    const value = sent.replace(/^[A-Za-z]+ +|^Bearer$/, '').trim();
    const isToken = jwt.test(value) || (tokenName.test(words) && isSecretName(name, value));
    // An app with no token often sends what its missing one prints as.
    return isToken && value !== '' && value !== 'null' ? [{ place: `${host} ${name}`, value }] : [];
  });
}

export function handsOut({ response }: Exchange, { value }: PresentedToken): boolean {
  if (!response || response.status >= 400) return false;
  return response.body.includes(value) || Object.values(response.headers).join().includes(value);
}

/** Whether it looks like a sign-in or a refresh. Many apps put their old token on those calls too. */
export function asksForToken({ method, url, body }: JournalRequest): boolean {
  const last = inWords(/([^/]*)\/*$/.exec(url.replace(/\?.*/s, ''))?.[1] ?? '');
  return (
    renewalPath.test(last) || (method === 'POST' && /^sessions?$/.test(last)) || renewalField.test(body.toString())
  );
}
