const secretWords = new Set([
  ...['authorization', 'auth', 'bearer', 'cookie', 'jwt', 'session', 'sid', 'sig', 'signature', 'assertion'],
  ...['pass', 'pwd', 'pin', 'otp', 'cvv', 'cvc', 'verifier', 'credential', 'credentials'],
]);
const secretEnding =
  /(token|secret|password|passwd|passphrase|passcode|sessionid|sessid|(api|access|private|secret|auth|session|subscription|signing|app|client|license)key|authcode|authorizationcode)s?\d*$/;
/** These say where to go on reading, and grant nothing. */
const cursor = /(page|next|prev|continuation|sync|pagination)token$/;

/** Whether a header, parameter or field of this name holds a credential. It goes by the name's last word. */
export function isSecretName(name: string): boolean {
  const words = name
    .replace(/([a-z\d])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .filter(Boolean);
  const joined = words.join('');
  if (cursor.test(joined)) return false;
  return secretEnding.test(joined) || secretWords.has(words.at(-1) ?? '') || words.includes('password');
}

/** In a query, `key` is most often an API key, and `code` an OAuth grant. In a body they are ordinary words. */
export const isSecretParameter = (name: string): boolean => isSecretName(name) || /^(key|code|appid)$/i.test(name);
