import { request } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import { app, backend } from 'backcourt/wdio';

/** For specs that are about timers and time limits. */
export const later = (ms: number) => setTimeout(ms);

export function launch(mode = 'none') {
  backend.stub('GET /late', { text: 'here' });
  return app.launch({ extras: { mode } });
}

/** Another client than Volley. It keeps no connection, since each test's reset would close that. */
export function send(method: string, path: string, signal?: AbortSignal) {
  return new Promise((resolve) =>
    request(backend.url(path), { method, signal, agent: false }, (reply) => reply.resume().on('end', resolve))
      .on('error', resolve)
      .end(),
  );
}
