import { randomBytes, randomUUID } from 'node:crypto';
import type { Clock } from '../model/clock.js';
import type { IssuerSettings } from './options.js';
import type { Signer } from './signer.js';
import { newTokenStore, type SignIn } from './store.js';

export interface Tokens {
  access_token: string;
  token_type: 'Bearer';
  expires_in: number;
  refresh_token?: string;
  scope?: string;
}

/** Makes tokens and enters them in the store. Its keys outlive a reset; its store does not. */
export class TokenMaker {
  store = newTokenStore();
  readonly #signers = new Map<string, Promise<Signer>>();

  constructor(readonly clock: Clock) {}

  signer(algorithm: string): Promise<Signer> {
    const signer = this.#signers.get(algorithm) ?? import('./signer.js').then((m) => m.createSigner(algorithm));
    this.#signers.set(algorithm, signer);
    return signer;
  }

  async issue(settings: IssuerSettings, signIn: SignIn, refreshable: boolean, scope = signIn.scope): Promise<Tokens> {
    // Taken before the wait, so that a token begun before a reset is worthless after it.
    const { store } = this;
    const nowMs = this.clock.now();
    const iat = Math.floor(nowMs / 1000);
    const { url: iss, audience: aud = iss, accessTokenSeconds: expires_in } = settings;
    const claims = { iss, aud, sub: signIn.subject, client_id: signIn.clientId, scope, iat, exp: iat + expires_in };
    const signer = await this.signer(settings.algorithm);
    const access_token = await signer.sign({ ...claims, jti: randomUUID(), ...signIn.claims });
    store.set(access_token, { kind: 'access', signIn, scope, expiresAtMs: nowMs + expires_in * 1000 });
    const tokens: Tokens = { access_token, token_type: 'Bearer', expires_in, ...(scope && { scope }) };
    if (!refreshable) return tokens;
    const refresh_token = randomBytes(24).toString('base64url');
    store.set(refresh_token, { kind: 'refresh', signIn, expiresAtMs: nowMs + settings.refreshTokenSeconds * 1000 });
    return { ...tokens, refresh_token };
  }
}
