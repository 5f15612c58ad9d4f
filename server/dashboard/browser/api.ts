const token = new URLSearchParams(location.search).get('token');
const headers = { 'Content-Type': 'application/json', ...(token && { Authorization: `Bearer ${token}` }) };
const reconnectMs = 1000;

async function send(method: string, path: string, body?: object, signal?: AbortSignal): Promise<Response> {
  const response = await fetch(`/__backcourt${path}`, { method, headers, body: JSON.stringify(body), signal }).catch(
    () => Promise.reject(new Error('The server does not answer.')),
  );
  if (!response.ok) throw new Error(((await response.json()) as { error: string }).error);
  return response;
}

/** Is sent even though the page is going. */
export const tellOnLeaving = (path: string): void =>
  void fetch(`/__backcourt${path}`, { method: 'POST', headers, keepalive: true }).catch(() => undefined);

let earlierWork = (): Promise<void> => Promise.resolve();

/** Makes each change to the server wait for what the page has still to send elsewhere, so that they keep their order. */
export const beforeChanges = (wait: () => Promise<void>): void => void (earlierWork = wait);

export async function call<Result = void>(method: string, path: string, body?: object): Promise<Result> {
  if (method !== 'GET' && path.startsWith('/dashboard/')) await earlierWork();
  const response = await send(method, path, body);
  return (response.status === 204 ? undefined : await response.json()) as Result;
}

type OnUpdate<Update> = (update: Update, isFirst: boolean) => void;

/** Follows a feed for as long as the page is open. The first update of each connection stands alone. */
export async function follow<Update>(
  path: string,
  onUpdate: OnUpdate<Update>,
  onLost: (reason: string) => void,
): Promise<never> {
  for (;;) {
    // A browser allows six connections to a server, so a hidden tab gives its own up.
    const hidden = new AbortController();
    const shownOrHidden = new Promise((resolve) => addEventListener('visibilitychange', resolve, { once: true }));
    if (document.hidden) await shownOrHidden;
    else {
      void shownOrHidden.then(() => hidden.abort());
      const response = await send('GET', path, undefined, hidden.signal).catch((error: Error) => error);
      if (response instanceof Response) await readUpdates(response, onUpdate);
      if (hidden.signal.aborted) continue;
      onLost(response instanceof Error ? response.message : 'The server does not answer.');
      await new Promise((resolve) => setTimeout(resolve, reconnectMs));
    }
  }
}

async function readUpdates<Update>({ body }: Response, onUpdate: OnUpdate<Update>): Promise<void> {
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  let isFirst = true;
  let rest = '';
  for (let chunk; (chunk = (await reader?.read().catch(() => undefined))?.value) !== undefined;) {
    const lines = (rest + chunk).split('\n');
    rest = lines.pop() ?? '';
    for (const line of lines) {
      onUpdate(JSON.parse(line) as Update, isFirst);
      isFirst = false;
    }
  }
}
