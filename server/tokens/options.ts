export interface Account {
  /** For a user, the password. For a client, the secret; a public client has none. */
  secret?: string;
  /** The space-separated scopes that it may have. Any, when left out. */
  scope?: string;
  claims?: Record<string, unknown>;
}

// prettier-ignore
export const tokenFields = [
  'grant_type', 'username', 'password', 'client_id', 'client_secret', 'scope', 'token',
  'access_token', 'refresh_token', 'token_type', 'expires_in',
] as const;

export type TokenField = (typeof tokenFields)[number];

export interface IssuerOptions {
  /** The `iss` claim, and the base of the URLs in the discovery document. The server's own URL by default. */
  url?: string;
  audience?: string;
  algorithm?: 'ES256' | 'RS256';
  tokenPath?: string;
  /** For an app that refreshes at a path of its own. */
  refreshPath?: string;
  revokePath?: string;
  jwksPath?: string;
  /** Name to password. When left out, anyone can sign in. */
  users?: Record<string, string | Account>;
  /** Id to secret. When left out, any client is accepted. */
  clients?: Record<string, string | Account>;
  accessTokenSeconds?: number;
  refreshTokenSeconds?: number;
  /** On by default: a refresh token works once, and using it again revokes the whole sign-in. */
  singleUseRefresh?: boolean;
  /** The app's own names for OAuth's fields, such as `{ username: 'email', access_token: 'data.jwt' }`. */
  fields?: Partial<Record<TokenField, string>>;
  /** More fields for each token reply. */
  extra?: Record<string, unknown>;
  /** The header in which guards look for the token. `Authorization` by default. */
  header?: string;
}

export const issuerDefaults = {
  algorithm: 'ES256',
  tokenPath: '/oauth/token',
  revokePath: '/oauth/revoke',
  jwksPath: '/.well-known/jwks.json',
  accessTokenSeconds: 3600,
  refreshTokenSeconds: 30 * 86_400,
  singleUseRefresh: true,
  header: 'Authorization',
} satisfies IssuerOptions;

export type IssuerSettings = IssuerOptions & Required<Pick<IssuerOptions, keyof typeof issuerDefaults | 'url'>>;

export const issuerOptionNames = [
  ...Object.keys(issuerDefaults),
  ...['url', 'audience', 'refreshPath', 'users', 'clients', 'fields', 'extra'],
];

export function findAccount(accounts: IssuerOptions['users'], name: string): Account | undefined {
  const account = accounts && Object.hasOwn(accounts, name) ? accounts[name] : undefined;
  return typeof account === 'string' ? { secret: account } : account;
}
