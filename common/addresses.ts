/** An IPv6 address may have the brackets that it has in a URL. */
export const isLoopback = (host: string): boolean => /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/.test(host);

/** `localhost` or an address names only a machine. A request for one was sent straight to the server. */
export const namesSite = (host: string): boolean => !/^([^.]*|[\d.]+)$/.test(host);

/** Splits without parsing, because `URL` would tidy the dots and escapes that a stub may be matching on. */
export function splitUrl(url: string): [origin: string, target: string] {
  const [, origin = '', rest = ''] = /^(\w+:\/\/[^/?#]*)?([^#]*)/.exec(url) ?? [];
  return [origin, rest.startsWith('/') ? rest : `/${rest}`];
}
