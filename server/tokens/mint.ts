import { randomBytes, randomUUID } from 'node:crypto';
import type { Clock } from '../model/clock.js';
import { Ledger, type Session } from './ledger.js';
import type { IssuerSettings } from './options.js';
import type { Signer } from './signer.js';

export interface Tokens {
  access_token: string;
  token_type: 'Bearer';
  expires_in: number;
  refresh_token?: string;
  scope?: string;
}

/** Makes tokens and enters them in the ledger. Its keys outlive a reset; its ledger does not. */
export class Mint {
  ledger = new Ledger();
  readonly #signers = new Map<string, Promise<Signer>>();

  constructor(readonly clock: Clock) {}

  signer(algorithm: string): Promise<Signer> {
    const signer = this.#signers.get(algorithm) ?? import('./signer.js').then((m) => m.createSigner(algorithm));
    this.#signers.set(algorithm, signer);
    return signer;
  }

  async issue(
    settings: IssuerSettings,
    session: Session,
    refreshable: boolean,
    scope = session.scope,
  ): Promise<Tokens> {
    // Taken before the wait, so that a token begun before a reset is worthless after it.
    const { ledger } = this;
    const nowMs = this.clock.now();
    const iat = Math.floor(nowMs / 1000);
    const { url: iss, audience: aud = iss, accessTokenSeconds: expires_in } = settings;
    const claims = { iss, aud, sub: session.subject, client_id: session.clientId, scope, iat, exp: iat + expires_in };
    const signer = await this.signer(settings.algorithm);
    const access_token = await signer.sign({ ...claims, jti: randomUUID(), ...session.claims });
    ledger.add(access_token, { kind: 'access', session, scope, expiresAtMs: nowMs + expires_in * 1000 });
    const tokens: Tokens = { access_token, token_type: 'Bearer', expires_in, ...(scope && { scope }) };
    if (!refreshable) return tokens;
    const refresh_token = randomBytes(24).toString('base64url');
    ledger.add(refresh_token, { kind: 'refresh', session, expiresAtMs: nowMs + settings.refreshTokenSeconds * 1000 });
    return { ...tokens, refresh_token };
  }
}
