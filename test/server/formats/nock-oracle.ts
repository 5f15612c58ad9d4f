import http from 'node:http';
import https from 'node:https';
import { gunzipSync } from 'node:zlib';
import type { Ask } from './client.js';

export interface Answered {
  /** 0 when nothing answered. */
  status: number;
  type?: string;
  body?: string;
}

/** A request that nock takes in this process. Net connections must be off, so that a miss goes nowhere. */
export function askNock({ method = 'GET', url, headers, body }: Ask) {
  return new Promise<Answered & { error?: string }>((resolve) => {
    const request = (url.startsWith('https') ? https : http).request(url, { method, headers }, (response) => {
      const pieces: Buffer[] = [];
      response.on('data', (piece) => pieces.push(piece));
      response.on('error', (error) => resolve({ status: 0, error: error.message }));
      response.on('end', () => {
        const bytes = Buffer.concat(pieces);
        const plain = response.headers['content-encoding'] === 'gzip' ? gunzipSync(bytes) : bytes;
        resolve({
          status: response.statusCode ?? 0,
          type: response.headers['content-type'],
          body: plain.toString('latin1'),
        });
      });
    });
    request.on('error', (error: NodeJS.ErrnoException) =>
      resolve(error.code === 'ECONNRESET' ? { status: 0, error: error.code } : { status: 0 }),
    );
    request.end(body);
  });
}

/** A server's reply in the same terms. */
export function asAnswered({
  status,
  headers,
  body,
}: {
  status: number;
  headers: Record<string, string[]>;
  body: Buffer;
}): Answered {
  if (status === 404 && body.toString().startsWith('No stub answers')) return { status: 0 };
  return { status, type: headers['content-type']?.[0], body: body.toString('latin1') };
}
