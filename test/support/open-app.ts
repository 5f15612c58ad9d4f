import assert from 'node:assert/strict';
import { EventEmitter, once } from 'node:events';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import type { OpenUpdate } from '../../harness/open/protocol.js';
import type { Project } from './cli.js';

/** `backcourt open`, driven through its routes as its page drives it. */
export async function openApp(project: Project, ...args: string[]) {
  const run = project.backcourt('open', ...args, '--no-browser');
  return { run, ...(await pageAt(new URL((await run.prints(/^http:\S+$/m))[0]))) };
}

export async function pageAt(url: URL) {
  const send = (method: string, path: string, body?: object) =>
    fetch(`${url.origin}/__backcourt${path}`, {
      method,
      headers: { Authorization: `Bearer ${url.searchParams.get('token')}`, 'Content-Type': 'application/json' },
      body: JSON.stringify(body),
    });
  async function call(method: string, path: string, body?: object) {
    const response = await send(method, path, body);
    const answer = response.status === 204 ? undefined : await response.json();
    if (!response.ok) throw new Error(answer.error);
    return answer;
  }

  const shown: OpenUpdate = {};
  const updates = new EventEmitter();
  const feed = Readable.fromWeb((await send('GET', '/open/feed')).body as never);
  createInterface(feed)
    .on('line', (line) => updates.emit('update', Object.assign(shown, JSON.parse(line))))
    .on('error', () => {});
  async function until<T>(look: (shown: OpenUpdate) => T, limitMs = 30_000): Promise<T> {
    const signal = AbortSignal.timeout(limitMs);
    while (!look(shown))
      await once(updates, 'update', { signal }).catch(() =>
        assert.fail(
          `Never ${look.toString()}: ${JSON.stringify(shown, (key, value) => (/^(picture|story|bounds)$/.test(key) ? undefined : value))}`,
        ),
      );
    return look(shown);
  }

  const act = (type: string, fields = {}) => call('POST', '/open/actions', { type, ...fields });
  async function tap(selector: string) {
    const { bounds } = await until(({ targets }) => targets?.find((target) => target.selector === selector));
    await act('tap', { x: (bounds.left + bounds.right) / 2, y: (bounds.top + bounds.bottom) / 2 });
  }
  async function save(file: string) {
    await call('POST', '/open/spec', { file });
    return await until(({ spec: { saved } }) => saved?.file === file && saved.check !== 'running' && saved, 150_000);
  }
  /** The first fault, edit or hold that is on. */
  async function control() {
    const reader = (await send('GET', '/dashboard/feed')).body.pipeThrough(new TextDecoderStream());
    let text = '';
    for await (const part of reader) if ((text += part).includes('\n')) break;
    return JSON.parse(text.split('\n')[0]).controls.switches[0];
  }
  return { control, url, shown, call, until, act, tap, save };
}
