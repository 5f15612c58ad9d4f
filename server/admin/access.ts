import { createHash, timingSafeEqual } from 'node:crypto';
import type { Request, RequestHandler } from 'express';
import { isLoopback } from '../../common/addresses.js';
import type { AdminOptions } from '../core.js';

/** How an Android emulator reaches the loopback interface of its host. */
const emulatorHost = '10.0.2.2';

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Keeps web pages out (Host stops DNS rebinding, Origin stops cross-site calls), and callers without the token. */
export function accessControl({ token, allowedHosts = [] }: AdminOptions): RequestHandler {
  const allowed = [emulatorHost, ...allowedHosts.map((host) => host.toLowerCase())];
  return (request, response, next) => {
    const foreign = foreignReason(request, allowed);
    if (foreign) return void response.status(403).json({ error: foreign });
    const sent = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1] ?? '';
    if (!token || timingSafeEqual(digest(sent), digest(token))) return next();
    response.status(401).set('WWW-Authenticate', 'Bearer realm="backcourt admin"');
    response.json({ error: 'The admin API needs its token. Send "Authorization: Bearer TOKEN".' });
  };
}

function foreignReason({ headers, socket, protocol }: Request, allowed: string[]): string | undefined {
  const { host = '', origin } = headers;
  const name = host.toLowerCase().replace(/:\d+$|[[\]]/g, '');
  if (!isLoopback(name) && name !== socket.localAddress?.replace('::ffff:', '') && !allowed.includes(name)) {
    return `The Host ${JSON.stringify(host)} is not this server's. Use its address, or list the name with --allow-host.`;
  }
  if (origin === undefined || origin === `${protocol}://${host}`) return undefined;
  return `Pages from ${JSON.stringify(origin)} may not call the admin API.`;
}
