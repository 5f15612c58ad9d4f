import type { Update } from '../protocol.js';

const token = new URLSearchParams(location.search).get('token');
const reconnectMs = 1000;

async function send(method: string, path: string, body?: object, signal?: AbortSignal): Promise<Response> {
  const headers = { 'Content-Type': 'application/json', ...(token && { Authorization: `Bearer ${token}` }) };
  const response = await fetch(`/__backcourt${path}`, { method, headers, body: JSON.stringify(body), signal }).catch(
    () => Promise.reject(new Error('The server does not answer.')),
  );
  if (!response.ok) throw new Error(((await response.json()) as { error: string }).error);
  return response;
}

export async function call<Result = void>(method: string, path: string, body?: object): Promise<Result> {
  const response = await send(method, path, body);
  return (response.status === 204 ? undefined : await response.json()) as Result;
}

/** Follows the feed for as long as the page is open. The first update of each connection stands alone. */
export async function follow(onUpdate: (update: Update) => void, onLost: (reason: string) => void): Promise<never> {
  for (;;) {
    // A browser allows six connections to a server, so a hidden tab gives its own up.
    const hidden = new AbortController();
    const shownOrHidden = new Promise((resolve) => addEventListener('visibilitychange', resolve, { once: true }));
    if (document.hidden) await shownOrHidden;
    else {
      void shownOrHidden.then(() => hidden.abort());
      const response = await send('GET', '/dashboard/feed', undefined, hidden.signal).catch((error: Error) => error);
      if (response instanceof Response) await readUpdates(response, onUpdate);
      if (hidden.signal.aborted) continue;
      onLost(response instanceof Error ? response.message : 'The server does not answer.');
      await new Promise((resolve) => setTimeout(resolve, reconnectMs));
    }
  }
}

async function readUpdates({ body }: Response, onUpdate: (update: Update) => void): Promise<void> {
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  let start: Update = { fresh: true, stubs: [] };
  let rest = '';
  for (let chunk; (chunk = (await reader?.read().catch(() => undefined))?.value) !== undefined;) {
    const lines = (rest + chunk).split('\n');
    rest = lines.pop() ?? '';
    for (const line of lines) {
      onUpdate({ ...start, ...(JSON.parse(line) as Update) });
      start = {};
    }
  }
}
