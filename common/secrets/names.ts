import { LRUCache } from 'lru-cache';

/** `accessToken`, `ACCESS_TOKEN` and `user[access-token]` all end in `access-token`. */
export const inWords = (name: string): string =>
  name
    .replace(/([a-z\d])([A-Z])/g, '$1-$2')
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '-')
    .replace(/^-|-$/g, '');

/** Judged by the last words, so that `token_type` and `password_policy` are left alone. */
const secret =
  /(tokens?|passwords?|passwd|passphrase|passcode|secrets?|credentials?|authorization|cookie|signature|assertion|jwt|sess(ion)?-?id|(api|access|private|secret|signing|client|app|auth|license|subscription|session|encryption|master)-?keys?|code-verifier|(^|-)(pwd?|pass|pin|pin-?code|t?otp|cvv|cvc|sig|sid|auth|session|bearer|csrf|xsrf|creds))$/;
/** `password2` and `token_value` are what `password` and `token` are. */
const ending =
  /((?<!session-?|auth|\d)-?v?\d{1,3}|-(confirm(ation)?|repeat|retype|again|hash|value|string|plain|new|old|base64|data|list|map|pair)){1,2}$/;
/** All that is nested under one of these is secret. A `session` or an `auth` holds much else. */
const holder = /(tokens?|passwords?|secrets?|credentials?|(^|-)creds|jwt|(api|access|private|secret)-?keys?)$/;
/** An app needs these to make use of the secret beside them. */
const description = /^((token-)?type|scopes?|ttl|exp|iat|encoding(-type)?)$|(^|-)expir|^(created|issued|updated)-at$/;
/** These are secret only when their value looks generated: `key=colour` and `code=404` are not. Nor is a handshake's nonce. */
const ambiguous = /(?<!^sec-web-?socket)(^|-)(key|code|appid)$/;
/** Cursors tell pages apart. Replacing them would make all the pages one request. */
const cursor = /(page|paging|pagination|next|prev|previous|continuation|cursor|sync)-?token$/;

export const looksGenerated = (value: string): boolean =>
  /^[^\s/]*[a-z]/i.test(value) && !/\s/.test(value) && (/\d/.test(value) ? value.length >= 12 : value.length >= 24);

type Kind = 'holder' | 'secret' | 'ambiguous' | 'plain';

/** The same few names come up in every body. */
const kinds: LRUCache<string, Kind> = new LRUCache({
  max: 10_000,
  memoMethod(name) {
    const words = inWords(name).replace(ending, '');
    if (secret.test(words) && !cursor.test(words)) return holder.test(words) ? 'holder' : 'secret';
    // A form writes what is nested as credentials[user].
    const [last = '', ...above] = name.split('[').reverse();
    if (above.some(holdsSecrets) && !describesSecret(last)) return 'secret';
    return ambiguous.test(words) ? 'ambiguous' : 'plain';
  },
});

export function isSecretName(name: string, value: string): boolean {
  const kind = kinds.memo(name.slice(-200));
  return kind === 'ambiguous' ? looksGenerated(value) : kind !== 'plain';
}

export const holdsSecrets = (name: string): boolean => kinds.memo(name.slice(-200)) === 'holder';

export const describesSecret = (name: string): boolean => description.test(inWords(name));

/** Says which names are secret. What is under a name that `isKept` is no secret, whatever that is nested in. */
export interface Judge {
  isSecret: typeof isSecretName;
  isKept?: (name: string) => boolean;
}
