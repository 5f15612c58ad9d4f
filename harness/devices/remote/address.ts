import { lookup } from 'node:dns/promises';
import { networkInterfaces } from 'node:os';
import { isLoopback } from '../../../common/addresses.js';
import { InputError } from '../../../common/errors.js';

/** Where a remote device and its node reach this machine. */
export interface Advertised {
  /** As in a URL, so an IPv6 address has its brackets. */
  host: string;
  /** 0 for any free one. */
  port: number;
  listenOn: string;
}

/** A system property holds 91 bytes, and the port and the token take 29 of them. */
const maxHostLength = 62;

const ownAddresses = (): { address: string; family: string; internal: boolean }[] =>
  Object.values(networkInterfaces()).flatMap((addresses) => addresses ?? []);

/** Nothing listens beyond loopback unless `advertise` says so. */
export async function advertisedTo(server: URL, advertise: string | undefined): Promise<Advertised> {
  if (advertise === undefined) {
    if (isLoopback(server.hostname)) return { host: '127.0.0.1', port: 0, listenOn: '127.0.0.1' };
    const example = ownAddresses().find(({ family, internal }) => family === 'IPv4' && !internal)?.address ?? 'HOST';
    throw new InputError(
      `The device behind ${server.origin} has to connect to this machine. Say at which address: --advertise ${example}`,
    );
  }
  const [, host = '', port = '0'] = /^(\[[\da-f:]+\]|[a-z\d.-]+)(?::(\d+))?$/i.exec(advertise) ?? [];
  if (!host || host.length > maxHostLength || Number(port) > 65535 || /^(0\.0\.0\.0|\[::\])$/.test(host)) {
    throw new InputError(
      `advertise is "${advertise}". Give HOST or HOST:PORT: a name or address of this machine, of up to ${maxHostLength} characters.`,
    );
  }
  if (host === 'localhost') return { host: '127.0.0.1', port: Number(port), listenOn: '127.0.0.1' };
  const bare = host.replace(/^\[|\]$/g, '');
  if (isLoopback(host)) return { host, port: Number(port), listenOn: bare };
  // Behind a NAT or in a container, the advertised address is none of this machine's own.
  const found = await lookup(bare).catch(() => undefined);
  const own = ownAddresses().find(({ address, internal }) => address === found?.address && !internal);
  return { host, port: Number(port), listenOn: own?.address ?? '0.0.0.0' };
}
