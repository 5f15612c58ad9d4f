import { existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve, sep } from 'node:path';
import { Router } from 'express';
import { AdminError } from '../../../admin/operation.js';
import { writeFileAtomic } from '../../../atomic-write.js';
import type { Core } from '../../../core.js';
import { findPayload, isInside, type PayloadFolder } from '../../../reply/payload.js';
import { filesIn } from '../../native/staging.js';
import { bytesOf } from './call.js';

/** Where the body files of added mappings are: the `__files` of the roots being served, and those that clients upload. */
export class BodyFiles {
  readonly folders: PayloadFolder[];
  /** Uploads go to the first root's `__files`, as in WireMock. With no root, they last as long as the server. */
  readonly #home: string;

  constructor(core: Core) {
    const roots = core.folders.map(({ root }) => (root.endsWith(`${sep}mappings`) ? resolve(root, '..') : root));
    const homes = roots
      .filter((root) => ['mappings', '__files'].some((name) => existsSync(join(root, name))))
      .map((root) => join(root, '__files'));
    this.#home = homes[0] ?? realpathSync(mkdtempSync(join(tmpdir(), 'backcourt-files-')));
    if (homes.length === 0) void core.listener.closed.then(() => rmSync(this.#home, { recursive: true, force: true }));
    this.folders = [...new Set([this.#home, ...homes])].map((root) => ({ base: root, root }));
  }

  /** Refuses a name that leads outside, by `..` or by a link. */
  #pathOf(segments: string[]): string {
    const path = resolve(this.#home, ...segments);
    let existing = path;
    while (!existsSync(existing)) existing = resolve(existing, '..');
    const escapesByLink = existsSync(this.#home) && !isInside(realpathSync(this.#home), realpathSync(existing));
    if (path === this.#home || !isInside(this.#home, path) || escapesByLink) {
      throw new AdminError(400, `${JSON.stringify(segments.join('/'))} is not a file under __files.`);
    }
    return path;
  }

  routes(): Router {
    const router = Router();
    router.get('/files', (_, response) => {
      const names = this.folders.flatMap(({ root }) => (existsSync(root) ? filesIn(root) : []));
      response.json([...new Set(names.map((name) => name.replaceAll(sep, '/')))].sort());
    });
    router.get('/files/*name', async ({ params }, response) => {
      const name = params.name.join('/');
      this.#pathOf(params.name);
      if (!this.folders.some(({ root }) => existsSync(join(root, name))))
        throw new AdminError(404, `There is no file ${JSON.stringify(name)}.`);
      response.type('application/octet-stream').send(await readFile(findPayload(name, this.folders).path));
    });
    router.put('/files/*name', async (request, response) => {
      await writeFileAtomic(this.#pathOf(request.params.name), bytesOf(request));
      response.json({});
    });
    router.delete('/files/*name', async ({ params }, response) => {
      await rm(this.#pathOf(params.name), { force: true });
      response.json({});
    });
    return router;
  }
}
