import { calculateJwkThumbprint, exportJWK, generateKeyPair, SignJWT, type JWK, type JWTPayload } from 'jose';

export interface Signer {
  publicKey: JWK;
  sign(claims: JWTPayload): Promise<string>;
}

export async function createSigner(alg: string): Promise<Signer> {
  const keys = await generateKeyPair(alg);
  const jwk = await exportJWK(keys.publicKey);
  const kid = await calculateJwkThumbprint(jwk);
  return {
    publicKey: { ...jwk, alg, kid, use: 'sig' },
    sign: (claims) => new SignJWT(claims).setProtectedHeader({ alg, kid, typ: 'at+jwt' }).sign(keys.privateKey),
  };
}
