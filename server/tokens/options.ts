import * as is from '../../common/shape.js';
import { sentJson } from '../model/json-shapes.js';

const accountFields = {
  /** For a user, the password. For a client, the secret; a public client has none. */
  secret: is.text,
  /** The space-separated scopes that it may have. Any, when left out. */
  scope: is.string,
  claims: is.byName(sentJson),
};

export type Account = is.Optional<typeof accountFields>;

const requestFields = ['grant_type', 'username', 'password', 'client_id', 'client_secret', 'scope', 'token'] as const;
const tokenFields = [...requestFields, 'access_token', 'refresh_token', 'token_type', 'expires_in'] as const;

export type TokenField = (typeof tokenFields)[number];

const appNames = Object.fromEntries(tokenFields.map((name) => [name, is.filled]));
const accounts = is.byName<string | Account>(is.either(is.text, is.someOf(accountFields)));
const endpoint = is.matching(/^[^\s?]*\/[^\s?]*$/, 'a path, such as /oauth/token');
const url: is.Shape<string> = {
  ...is.fromCode('an absolute URL', (value) => typeof value === 'string' && URL.canParse(value)),
  schema: (z) => z.url(),
};

const issuerFields = {
  /** The `iss` claim, and the base of the URLs in the discovery document. The server's own URL by default. */
  url,
  audience: is.string,
  algorithm: is.oneOf('ES256', 'RS256'),
  tokenPath: endpoint,
  /** For an app that refreshes at a path of its own. */
  refreshPath: endpoint,
  revokePath: endpoint,
  jwksPath: endpoint,
  /** Name to password. When left out, anyone can sign in. */
  users: accounts,
  /** Id to secret. When left out, any client is accepted. */
  clients: accounts,
  accessTokenSeconds: is.whole(0),
  refreshTokenSeconds: is.whole(0),
  /** On by default: a refresh token works once, and using it again revokes the whole sign-in. */
  singleUseRefresh: is.flag,
  /** The app's own names for OAuth's fields, such as `{ username: 'email', access_token: 'data.jwt' }`. */
  fields: is.someOf(appNames as Record<TokenField, is.Shape<string>>),
  /** More fields for each token reply. */
  extra: is.byName(sentJson),
  /** The header in which guards look for the token. `Authorization` by default. */
  header: is.string,
};

export type IssuerOptions = is.Optional<typeof issuerFields>;

export const issuerShape = is.named<IssuerOptions>('Issuer', is.someOf(issuerFields));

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

export function findAccount(accounts: IssuerOptions['users'], name: string): Account | undefined {
  const account = accounts && Object.hasOwn(accounts, name) ? accounts[name] : undefined;
  return typeof account === 'string' ? { secret: account } : account;
}
