// Requests as Apollo Kotlin and others send them.
export const viewer = 'query Viewer($id: ID) { viewer(id: $id) { name } }';
export const pay = 'mutation Pay($id: ID) { pay(id: $id) }';
export const persisted = (sha256Hash = 'abc') => ({ extensions: { persistedQuery: { version: 1, sha256Hash } } });
export const notFound = { errors: [{ message: 'PersistedQueryNotFound' }] };

export const posted = (fields: unknown, type = 'application/json') => ({
  method: 'POST',
  headers: { 'content-type': type },
  body: typeof fields === 'string' ? fields : JSON.stringify(fields),
});

export function inUrl(fields: object) {
  const pairs = Object.entries(fields).map(([name, value]) => [
    name,
    typeof value === 'string' ? value : JSON.stringify(value),
  ]);
  return `?${new URLSearchParams(pairs).toString()}`;
}
