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
  /(tokens?|password|passwd|passphrase|passcode|secret|credentials?|authorization|cookie|signature|assertion|jwt|sess(ion)?-?id|(api|access|private|secret|signing|client|app|auth|license|subscription|session)-?keys?|password-(confirm(ation)?|hash)|code-verifier|(^|-)(pwd|pass|pin|otp|cvv|cvc|sig|sid|auth|session|bearer|csrf|xsrf))$/;
/** These are secret only when their value looks generated: `key=colour` and `code=404` are not. */
const ambiguous = /(^|-)(key|code|appid)$/;
/** Cursors tell pages apart. Replacing them would make all the pages one request. */
const cursor = /(page|paging|pagination|next|prev|previous|continuation|cursor|sync)-?token$/;

export const looksGenerated = (value: string): boolean =>
  /^[^\s/]*[a-z]/i.test(value) && !/\s/.test(value) && (/\d/.test(value) ? value.length >= 12 : value.length >= 24);

/** The same few names come up in every body. */
const kinds = new LRUCache<string, 'secret' | 'ambiguous' | 'plain'>({
  max: 10_000,
  memoMethod(name) {
    const words = inWords(name);
    if (secret.test(words) && !cursor.test(words)) return 'secret';
    return ambiguous.test(words) ? 'ambiguous' : 'plain';
  },
});

export function isSecretName(name: string, value: string): boolean {
  const kind = kinds.memo(name.slice(-200));
  return kind === 'secret' || (kind === 'ambiguous' && looksGenerated(value));
}
