import { check } from '../../common/check.js';
import { InputError } from '../../common/errors.js';
import * as is from '../../common/shape.js';
import type { Clock } from '../model/clock.js';
import type { MockRequest } from '../model/request.js';
import type { Auth, Dispatcher, Reply } from '../model/types.js';
import { layers, Stub, type Layer } from '../stubs/stub.js';
import type { StubSet } from '../stubs/stub-set.js';
import { TokenCall } from './grants.js';
import { challengeFor } from './guard.js';
import { TokenMaker, type Tokens } from './maker.js';
import { findAccount, issuerDefaults, type IssuerOptions, type IssuerSettings } from './options.js';
import { newTokenStore, revoke } from './store.js';

/** A test's controls over the OAuth 2 issuer. A reset undoes them all. */
export interface Issuer {
  /** Signs a user in without a request. */
  issue(subject: string, options?: { scope?: string }): Promise<Tokens>;
  /** Expires the tokens given out so far, without moving the clock: the app still believes in them. */
  expireTokens(kind?: 'access' | 'refresh' | 'all'): void;
  /** Revokes one token, or every sign-in. A refresh token takes the access tokens of its sign-in with it. */
  revoke(token?: string): void;
  /** Makes guards refuse every token, new ones too, with this `error_description`. */
  rejectTokens(description: string): void;
  /** Undoes `rejectTokens`. */
  acceptTokens(): void;
}

export class TokenIssuer implements Issuer {
  readonly #maker: TokenMaker;
  readonly #layers = new Map<Layer, { options: IssuerOptions; endpoints: Stub[] }>();
  #rejection: string | undefined;

  constructor(
    clock: Clock,
    private readonly stubs: StubSet,
    private readonly serverUrl: () => string,
  ) {
    this.#maker = new TokenMaker(clock);
  }

  get declared(): boolean {
    return this.#layers.size > 0;
  }

  get #settings(): IssuerSettings {
    const given = layers.map((layer) => this.#layers.get(layer)?.options);
    return Object.assign({ ...issuerDefaults, url: this.serverUrl() }, ...given) as IssuerSettings;
  }

  /** Lays options over those in force, and puts the endpoints among the stubs of that layer. */
  configure(layer: Layer, given: IssuerOptions): void {
    const defined = Object.entries(given).filter(([, value]) => value !== undefined);
    const options = { ...this.#layers.get(layer)?.options, ...Object.fromEntries(defined) };
    const endpoints = this.#endpoints(layer, { ...this.#settings, ...options });
    this.withdraw(layer);
    this.#layers.set(layer, { options, endpoints });
    for (const stub of endpoints) this.stubs.add(stub);
  }

  withdraw(layer: Layer): void {
    const endpoints = this.#layers.get(layer)?.endpoints;
    if (endpoints) this.stubs.remove((stub) => endpoints.includes(stub));
    this.#layers.delete(layer);
  }

  #endpoints(layer: Layer, { tokenPath, refreshPath, revokePath, jwksPath }: IssuerSettings): Stub[] {
    const call = (request: MockRequest): TokenCall => new TokenCall(request, this.#settings, this.#maker);
    const keys = async (): Promise<Reply> => ({
      json: { keys: [(await this.#maker.signer(this.#settings.algorithm)).publicKey] },
    });
    const routes = new Map<string, Dispatcher>([
      [`POST ${tokenPath}`, (request) => call(request).grant()],
      [`POST ${refreshPath ?? tokenPath}`, (request) => call(request).grant()],
      [`POST ${revokePath}`, (request) => call(request).revoke()],
      [`GET ${jwksPath}`, keys],
      ['GET /.well-known/oauth-authorization-server', () => ({ json: metadata(this.#settings) })],
      ['GET /.well-known/openid-configuration', () => ({ json: metadata(this.#settings) })],
    ]);
    return [...routes].map(([request, reply]) => new Stub({ name: `${request} (issuer)`, request, reply }, { layer }));
  }

  /** Whether one of its endpoints would answer the request. */
  serves(request: MockRequest): boolean {
    const stub = this.stubs.find(request);
    return !!stub && [...this.#layers.values()].some(({ endpoints }) => endpoints.includes(stub));
  }

  guard(request: MockRequest, auth: Auth): Reply | undefined {
    if (!this.declared) throw new InputError('"auth" needs an issuer. Call issuer(), or add "issuer:" to a fixture.');
    return challengeFor(request, auth, {
      maker: this.#maker,
      header: this.#settings.header,
      rejection: this.#rejection,
    });
  }

  async issue(subject: string, options: { scope?: string } = {}): Promise<Tokens> {
    check('The subject', is.string, subject);
    const { scope } = check('The options of issue', is.someOf({ scope: is.string }), options);
    const account = findAccount(this.#settings.users, subject);
    const signIn = { subject, scope: scope ?? account?.scope, claims: account?.claims, revoked: false };
    return this.#maker.issue(this.#settings, signIn, true);
  }

  expireTokens(kind: 'access' | 'refresh' | 'all' = 'access'): void {
    check('The kind of token', is.oneOf('access', 'refresh', 'all'), kind);
    for (const record of this.#maker.store.values())
      if (kind === 'all' || kind === record.kind) record.expiresAtMs = -Infinity;
  }

  revoke(token?: string): void {
    const { store } = this.#maker;
    if (token === undefined) {
      for (const { signIn } of store.values()) signIn.revoked = true;
      return;
    }
    const record = store.get(token);
    if (!record)
      throw new InputError('That token cannot be revoked: this issuer has not given it out since the last reset.');
    revoke(record);
  }

  rejectTokens(description: string): void {
    this.#rejection = check('The description of the rejection', is.string, description);
  }

  acceptTokens(): void {
    this.#rejection = undefined;
  }

  reset(): void {
    for (const layer of layers) if (layer !== 'base') this.#layers.delete(layer);
    this.#maker.store = newTokenStore();
    this.acceptTokens();
  }
}

function metadata({ url, tokenPath, revokePath, jwksPath }: IssuerSettings): object {
  const absolute = (path: string): string => new URL(path.replace(/^(\w+:\/\/)?[^/]*/, ''), url).href;
  return {
    issuer: url,
    token_endpoint: absolute(tokenPath),
    revocation_endpoint: absolute(revokePath),
    jwks_uri: absolute(jwksPath),
    response_types_supported: [],
    grant_types_supported: ['password', 'client_credentials', 'refresh_token'],
    token_endpoint_auth_methods_supported: ['client_secret_basic', 'client_secret_post', 'none'],
  };
}
