import type { TokenNote } from '../../common/exchange/exchange.js';
import type { MockRequest } from '../model/request.js';
import type { Reply } from '../model/types.js';
import { fieldReader, underAppNames, type FieldReader } from './fields.js';
import type { TokenMaker, Tokens } from './maker.js';
import { findAccount, type IssuerSettings } from './options.js';
import { coversScope, revoke, statusOf } from './store.js';

const noStore = { 'Cache-Control': 'no-store', Pragma: 'no-cache' };
const refreshFailures = {
  invalid: 'The refresh token is not one that this issuer gave to this client',
  revoked: 'The refresh token was revoked',
  expired: 'The refresh token expired',
  reused: 'The refresh token was already used, so its sign-in is revoked',
};

/** One call to the token or revocation endpoint (RFC 6749, RFC 7009). */
export class TokenCall {
  readonly #field: FieldReader;

  constructor(
    private readonly request: MockRequest,
    private readonly settings: IssuerSettings,
    private readonly maker: TokenMaker,
  ) {
    this.#field = fieldReader(request, settings);
  }

  grant(): Reply | Promise<Reply> {
    const type = this.#grantType();
    const action = type === 'refresh_token' ? 'refresh' : 'sign-in';
    const refusal = this.#refuseClient(action);
    if (refusal) return refusal;
    if (type === 'refresh_token') return this.#refresh();
    if (type === 'password' || type === 'client_credentials') return this.#signIn(type === 'password');
    const error = type === undefined ? 'invalid_request' : 'unsupported_grant_type';
    const advice = 'Use the password, client_credentials or refresh_token grant';
    return this.#refuse({ action, result: 'invalid' }, error, advice);
  }

  /** An app's own sign-in API seldom sends a grant type. */
  #grantType(): string | undefined {
    const sent = this.#field('grant_type');
    if (sent !== undefined) return sent;
    if (this.#field('refresh_token')) return 'refresh_token';
    return this.#field('username') ? 'password' : undefined;
  }

  revoke(): Reply {
    const refusal = this.#refuseClient('revoke');
    if (refusal) return refusal;
    const bearer = /^Bearer +(\S+)/i.exec(this.request.header(this.settings.header) ?? '')?.[1];
    const token = this.#field('token') ?? this.#field('refresh_token') ?? bearer;
    if (!token) return this.#refuse({ action: 'revoke', result: 'missing' }, 'invalid_request', 'No token was sent');
    const record = this.maker.store.get(token);
    if (record) revoke(record);
    note(this.request, { action: 'revoke', result: record ? 'ok' : 'invalid', subject: record?.signIn.subject });
    return { headers: noStore };
  }

  #refuseClient(action: TokenNote['action']): Reply | undefined {
    const { clients } = this.settings;
    const client = findAccount(clients, this.#field('client_id') ?? '');
    if (!clients || (client && (client.secret ?? '') === (this.#field('client_secret') ?? ''))) return undefined;
    const reply = this.#refuse({ action, result: 'invalid' }, 'invalid_client', 'The client id or secret is wrong');
    const challenge = this.request.header('authorization') && { 'WWW-Authenticate': 'Basic realm="backcourt"' };
    return { ...reply, status: 401, headers: { ...noStore, ...challenge } };
  }

  #signIn(asUser: boolean): Reply | Promise<Reply> {
    const field = this.#field;
    const clientId = field('client_id');
    const subject = asUser ? field('username') : clientId;
    if (!subject || (asUser && field('password') === undefined)) {
      const needed = asUser ? 'A username and a password are needed' : 'A client id is needed';
      return this.#refuse({ action: 'sign-in', result: 'missing' }, 'invalid_request', needed);
    }
    const failed: TokenNote = { action: 'sign-in', result: 'invalid', subject };
    const account = findAccount(asUser ? this.settings.users : this.settings.clients, subject);
    if (asUser && this.settings.users && account?.secret !== field('password')) {
      return this.#refuse(failed, 'invalid_grant', 'The username or password is wrong');
    }
    const scope = field('scope') ?? account?.scope;
    if (account?.scope !== undefined && !coversScope(account.scope, scope)) {
      return this.#refuse({ ...failed, result: 'insufficient-scope' }, 'invalid_scope', 'That scope is not allowed');
    }
    note(this.request, { action: 'sign-in', result: 'ok', subject });
    const signIn = { subject, clientId, scope, claims: account?.claims, revoked: false };
    return this.#reply(this.maker.issue(this.settings, signIn, asUser));
  }

  /** Nothing is awaited until the token is marked, so of two refreshes that race exactly one wins. */
  #refresh(): Reply | Promise<Reply> {
    const token = this.#field('refresh_token');
    if (!token)
      return this.#refuse({ action: 'refresh', result: 'missing' }, 'invalid_request', 'No refresh token was sent');
    const found = this.maker.store.get(token);
    const record = this.settings.clients && found?.signIn.clientId !== this.#field('client_id') ? undefined : found;
    const result = statusOf(record, 'refresh', this.maker.clock.now());
    const verdict: TokenNote = { action: 'refresh', result, subject: record?.signIn.subject };
    if (record && result === 'reused') revoke(record);
    if (!record || result !== 'ok') {
      return this.#refuse(verdict, 'invalid_grant', refreshFailures[result as keyof typeof refreshFailures]);
    }
    const scope = this.#field('scope');
    if (!coversScope(record.signIn.scope, scope)) {
      verdict.result = 'insufficient-scope';
      return this.#refuse(verdict, 'invalid_scope', 'A refresh cannot widen the scope');
    }
    record.used = this.settings.singleUseRefresh;
    note(this.request, verdict);
    const issued = this.maker.issue(this.settings, record.signIn, record.used, scope);
    return this.#reply(issued.then((tokens) => ({ refresh_token: token, ...tokens })));
  }

  async #reply(tokens: Promise<Tokens>): Promise<Reply> {
    return { headers: noStore, json: underAppNames(await tokens, this.settings) };
  }

  #refuse(verdict: TokenNote, error: string, description: string): Reply {
    note(this.request, verdict);
    return { status: 400, headers: noStore, json: { error, error_description: description } };
  }
}

export function note({ exchange }: MockRequest, verdict: TokenNote): void {
  if (exchange) exchange.token = verdict;
}
