import { createServer, type IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { DeviceRefusal } from '../../harness/devices/embedded/device.js';
import type { StandIn } from './stand-in.js';

interface Body {
  selector?: string;
  keycode?: number;
  orientation?: string;
  settings?: { waitForSelectorTimeout?: number };
}

const homeKey = 3;
const statusOf = (code: string): number =>
  /^invalid/.test(code) ? 400 : /^(unknown error|timeout)/.test(code) ? 500 : 404;

/** One run of UiAutomator2's server. The embedded device does its work, and this adds the ways in which it is late. */
export class UiAutomator {
  readonly #life = new AbortController();
  readonly ended = this.#life.signal;
  #waitForSelectorMs = 10_000;
  readonly #http = createServer((request, response) => {
    const reply = (status: number, value: unknown): void => {
      const sessionId = request.url?.split('/')[2] ?? null;
      response.writeHead(status, { 'content-type': 'application/json; charset=utf-8' });
      response.end(JSON.stringify({ sessionId, value: value ?? null }));
    };
    this.#answer(request).then(
      (value) => reply(200, value),
      (error: Error) => {
        const code = error instanceof DeviceRefusal ? error.code : 'unknown error';
        reply(statusOf(code), { error: code, message: error.message, stacktrace: '' });
      },
    );
  });

  constructor(private readonly standIn: StandIn) {}

  serve(stream: Duplex): void {
    const cut = (): void => void stream.end();
    this.ended.addEventListener('abort', cut);
    stream.on('close', () => this.ended.removeEventListener('abort', cut));
    this.#http.emit('connection', stream);
  }

  kill(): void {
    this.#life.abort();
  }

  async #answer(request: IncomingMessage): Promise<unknown> {
    const { method = '', url = '' } = request;
    const { device, activities } = this.standIn;
    const body = JSON.parse((await text(request)) || '{}') as Body;
    const pass = (): Promise<unknown> => device.send(method, url, method === 'POST' ? body : undefined);
    const route = `${method} ${url.replace(/^\/session\/[^/]+\/?/, '')}`;

    // The real server quits once it has answered this.
    if (route === 'DELETE ') return pass().finally(() => void setTimeout(15).then(() => this.kill()));
    if (route === 'POST appium/settings')
      this.#waitForSelectorMs = body.settings?.waitForSelectorTimeout ?? this.#waitForSelectorMs;
    if (/^POST elements?$/.test(route)) return this.#find(url, body, pass);
    if (route === 'GET source' && activities.dialog)
      return `<hierarchy><android.widget.TextView package="android" text="${activities.dialog}"/></hierarchy>`;
    if (route === 'POST orientation') {
      // The launcher holds the screen upright, and the server leaves alone a screen that is already as it should be.
      const showsApp = (await device.packages()).some((app) => app.frontActivity);
      if (showsApp || body.orientation !== 'PORTRAIT') activities.deliverLate(pass);
      return body.orientation;
    }
    if (route.endsWith('/click') && route.startsWith('POST element/'))
      await device.send('GET', url.replace(/click$/, 'rect'));
    const isLate = /^POST (.*\/click|back)$/.test(route) || body.keycode === homeKey;
    return isLate ? activities.deliverLate(pass) : pass();
  }

  async #find(url: string, { selector = '' }: Body, pass: () => Promise<unknown>): Promise<unknown> {
    const { device, activities } = this.standIn;
    if (activities.dialog) {
      if (url.endsWith('/elements')) return [];
      throw new DeviceRefusal('no such element', 'An element could not be located on the page');
    }
    if (selector.includes('UiScrollable')) {
      const query = { strategy: '-android uiautomator', selector: 'new UiSelector().scrollable(true)' };
      const lists = await device.send<unknown[]>('POST', url.replace(/elements?$/, 'elements'), query);
      if (lists.length === 0) {
        this.standIn.waitedForListsMs += this.#waitForSelectorMs;
        await setTimeout(this.#waitForSelectorMs);
      }
    }
    return pass();
  }
}
