import { createPrivateKey, sign, verify, X509Certificate } from 'node:crypto';
import { createSecureContext } from 'node:tls';

export const authorityFile = 'ca-v1.pem';
export const debugKeyFile = 'debug-v1.p12';
export const debugKeyPassword = 'android';

/** Whether the file holds a self-signed certificate that has not expired, and its key. */
export function isSoundAuthority(pem: Buffer): boolean {
  try {
    const certificate = new X509Certificate(pem);
    const key = createPrivateKey(pem);
    // The key's file states its public half too, so only a signature shows that the private half is whole.
    const signs = verify('sha256', pem, certificate.publicKey, sign('sha256', pem, key));
    return signs && certificate.verify(certificate.publicKey) && Date.parse(certificate.validTo) > Date.now();
  } catch {
    return false;
  }
}

/** A PKCS12 file carries a checksum of its own. */
export function isSoundDebugKey(pfx: Buffer): boolean {
  try {
    createSecureContext({ pfx, passphrase: debugKeyPassword });
    return pfx.length > 0;
  } catch {
    return false;
  }
}
