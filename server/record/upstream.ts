import { isLoopback, namesSite } from '../../common/addresses.js';
import { InputError } from '../../common/errors.js';
import type { MockRequest } from '../model/request.js';

/** A host that the user has allowed traffic to reach. */
export class Upstream {
  /** As the client calls it, without a scheme. It also names the fixture file. */
  readonly name: string;
  readonly #scheme: string | undefined;
  readonly #host: string;
  readonly #port: number | undefined;
  /** Where its traffic really goes, when that is somewhere else. */
  readonly #substitute: string | undefined;

  /** Takes `HOST`, `HOST:PORT`, `*.DOMAIN` or an origin, optionally followed by `=ORIGIN`. */
  constructor(text: string) {
    const syntax =
      /^(?:(https?):\/\/)?((?:\*\.)?[\w.-]+|\[[\da-f:]+\])(?::(\d{1,5}))?\/?(?:=(https?:\/\/[^/?#@]+)\/?)?$/;
    const [, scheme, host, port, substitute] = syntax.exec(text.toLowerCase()) ?? [];
    if (!host || Number(port) > 65_535 || (substitute && !URL.canParse(substitute))) {
      throw new InputError(
        `The upstream ${JSON.stringify(text)} is not understood. Give a host without a path, such as api.example.test or http://localhost:3000.`,
      );
    }
    this.name = port ? `${host}:${port}` : host;
    this.#scheme = scheme;
    this.#host = host;
    this.#port = port ? Number(port) : undefined;
    this.#substitute = substitute;
  }

  /** Whether the request names this host. Without a port of its own, only the standard ones count. */
  covers({ scheme, host, port }: MockRequest): boolean {
    const fits = this.#host.startsWith('*.')
      ? /^[\w.-]+$/.test(host) && host.endsWith(this.#host.slice(1))
      : host === this.#host;
    return fits && scheme === (this.#scheme ?? scheme) && port === (this.#port ?? (scheme === 'https' ? 443 : 80));
  }

  /** Built from the parts that `covers` checked, so that nothing else in a Host header can steer it. */
  originFor({ scheme, host, port }: MockRequest): string {
    return this.#substitute ?? new URL(`${scheme}://${host}:${port}`).origin;
  }

  /** Where a request goes that was sent straight to the server. A wildcard has no such place. */
  get defaultOrigin(): string | undefined {
    if (this.#host.startsWith('*.')) return undefined;
    const plain = isLoopback(this.#host.replace(/[[\]]/g, '')) || this.#port === 80;
    return this.#substitute ?? `${this.#scheme ?? (plain ? 'http' : 'https')}://${this.name}`;
  }
}

/** Whether the client used the server as its base URL, and not as a proxy. */
export function isDirect({ host, port }: MockRequest, serverPort: number): boolean {
  return port === serverPort && !namesSite(host);
}
