import type { MockRequest } from '../../../request.js';

/** A name's values: prints as the first, and offers the others by index. */
function listOrSingle(values: string[]): string[] {
  const ends = { first: values[0], last: values.at(-1), '-1': values.at(-1), toString: () => values[0] ?? '' };
  const hidden = Object.entries(ends).map(([name, value]): [string, PropertyDescriptor] => [name, { value }]);
  return Object.defineProperties([...values], Object.fromEntries(hidden));
}

export const byName = (values: URLSearchParams): Record<string, string[]> =>
  Object.fromEntries([...values.keys()].map((name) => [name, listOrSingle(values.getAll(name))]));

/** A map whose keys are looked up as `spell` writes them. */
function respelt<T extends object>(target: T, spell: (name: string) => string): T {
  const key = (name: string | symbol): string | symbol =>
    typeof name === 'string' && !(name in target) ? spell(name) : name;
  return new Proxy(target, {
    get: (_, name): unknown => Reflect.get(target, key(name)),
    getOwnPropertyDescriptor: (_, name) => Reflect.getOwnPropertyDescriptor(target, key(name)),
  });
}

/** A path template's variable as the name of a group in a regular expression. */
export const groupName = (variable: string): string => variable.replace(/\W|^(?=\d)/g, '_');

export function requestModel(request: MockRequest, id: string): object {
  const { method, scheme, host, port, origin, target, clientIp } = request;
  const pathSegments = request.path === '/' ? [] : request.path.split('/').slice(1);
  const path = respelt(Object.assign([...pathSegments], request.params, { toString: () => request.path }), groupName);
  const line = { method, scheme, host, port, baseUrl: origin, path, pathSegments, query: byName(request.query) };
  const headers = Object.keys(request.headers).map((name) => [name, listOrSingle(request.headerValues(name))] as const);
  const parts = request.parts().map(({ name = '', headers, body }) => {
    const content = { body: body.toString(), bodyAsBase64: body.toString('base64') };
    return [name, { name, headers: respelt(headers, (key) => key.toLowerCase()), ...content }] as const;
  });
  return {
    ...line,
    id,
    clientIp,
    url: target,
    requestLine: { ...line, path: target },
    headers: respelt(Object.fromEntries(headers), (name) => name.toLowerCase()),
    cookies: byName(request.cookies),
    body: request.text(),
    bodyAsBase64: request.body.toString('base64'),
    multipart: parts.length > 0,
    parts: Object.fromEntries(parts),
  };
}
