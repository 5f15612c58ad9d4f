import type { TokenNote } from '../../common/exchange/exchange.js';
import type { MockRequest } from '../model/request.js';
import type { Auth, Reply } from '../model/types.js';
import { note } from './grants.js';
import type { TokenMaker } from './maker.js';
import { coversScope, statusOf } from './store.js';

const descriptions = {
  expired: 'The access token expired',
  revoked: 'The access token was revoked',
  invalid: 'The access token is not valid',
  reused: 'The access token is not valid',
};

export interface GuardContext {
  maker: TokenMaker;
  header: string;
  /** When set, every token is refused with this description. */
  rejection: string | undefined;
}

/** Returns an RFC 6750 challenge, or nothing when the request may pass. */
export function challengeFor(request: MockRequest, auth: Auth, context: GuardContext): Reply | undefined {
  const { maker, header, rejection } = context;
  const syntax = header.toLowerCase() === 'authorization' ? /^Bearer +(\S+)$/i : /^(?:Bearer +)?(\S+)$/i;
  const token = syntax.exec(request.header(header) ?? '')?.[1];
  const record = token === undefined ? undefined : maker.store.get(token);
  const decide = (result: TokenNote['result']): void =>
    note(request, { action: 'guard', result, subject: record?.signIn.subject });
  if (token === undefined) {
    decide('missing');
    return challenge(401, {});
  }
  const result = rejection === undefined ? statusOf(record, 'access', maker.clock.now()) : 'invalid';
  decide(result);
  if (result !== 'ok')
    return challenge(401, { error: 'invalid_token', error_description: rejection ?? descriptions[result] });
  const scope = typeof auth === 'object' ? auth.scope : undefined;
  if (scope === undefined || coversScope(record?.scope, scope)) return undefined;
  decide('insufficient-scope');
  return challenge(403, { error: 'insufficient_scope', error_description: 'The access token lacks a scope', scope });
}

export const expiredChallenge = (): Reply =>
  challenge(401, { error: 'invalid_token', error_description: descriptions.expired });

function challenge(status: number, attributes: Record<string, string>): Reply {
  // The RFC allows only printable ASCII here, less the quote and the backslash.
  const quoted = Object.entries({ realm: 'backcourt', ...attributes }).map(
    ([name, value]) => `${name}="${value.replace(/[^ !#-[\]-~]/g, '?')}"`,
  );
  const headers = { 'WWW-Authenticate': `Bearer ${quoted.join(', ')}`, 'Cache-Control': 'no-store' };
  return { status, headers, json: { error: 'unauthorized', ...attributes } };
}
