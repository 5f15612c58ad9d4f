import { LRUCache } from 'lru-cache';

/** One sign-in, shared by every token that descends from it. */
export interface SignIn {
  subject: string;
  clientId?: string;
  scope?: string;
  claims?: Record<string, unknown>;
  revoked: boolean;
}

export interface TokenRecord {
  kind: 'access' | 'refresh';
  signIn: SignIn;
  scope?: string;
  expiresAtMs: number;
  revoked?: boolean;
  used?: boolean;
}

export type TokenStatus = 'ok' | 'invalid' | 'revoked' | 'expired' | 'reused';

/** Every token that was handed out. Looking one up here, not verifying it, is what lets guards be synchronous. */
export const newTokenStore = (): LRUCache<string, TokenRecord> =>
  // Unlike `max`, `maxSize` sets no room aside, and each reset makes a new store.
  new LRUCache({ maxSize: 100_000, sizeCalculation: () => 1 });

/** A refresh token takes its whole sign-in with it, as RFC 7009 advises. */
export function revoke(record: TokenRecord): void {
  (record.kind === 'refresh' ? record.signIn : record).revoked = true;
}

export function statusOf(record: TokenRecord | undefined, kind: TokenRecord['kind'], nowMs: number): TokenStatus {
  if (record?.kind !== kind) return 'invalid';
  if (record.used) return 'reused';
  if (record.revoked || record.signIn.revoked) return 'revoked';
  return nowMs >= record.expiresAtMs ? 'expired' : 'ok';
}

export function coversScope(held: string | undefined, wanted: string | undefined): boolean {
  const scopes = held?.split(' ') ?? [];
  return (wanted?.split(' ') ?? []).every((scope) => scope === '' || scopes.includes(scope));
}
