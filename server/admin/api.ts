import { readFile } from 'node:fs/promises';
import express, { Router } from 'express';
import { limits } from '../model/limits.js';
import type { MockServer } from '../server.js';
import { readJson } from './body.js';
import { controlOperations } from './control-operations.js';
import { parseBody } from './errors.js';
import { requestOperations } from './request-operations.js';
import { streamOperations } from './stream-operations.js';
import { stubOperations } from './stub-operations.js';

/** By their ids in the OpenAPI file. */
export const operations = { ...stubOperations, ...requestOperations, ...streamOperations, ...controlOperations };

const documents = { '/openapi.json': './openapi.json', '/fixture.schema.json': '../fixtures/fixture.schema.json' };

export function apiRouter(server: MockServer): Router {
  const router = Router();
  // Any content type is read as JSON, so that a plain `curl -d` works.
  const readText = express.text({ limit: limits.adminBodyBytes, type: () => true });
  for (const operation of Object.values(operations)) {
    router[operation.method](operation.path, readText, async (request, response) => {
      const params = request.params as Record<string, string>;
      const text = request.body as string | undefined;
      const body = operation.body && parseBody(operation.body, operation.takesText ? (text ?? '') : readJson(text));
      const result = await operation.run({ server, params, body });
      if (operation.result) response.status(operation.status ?? 200).json(result);
      else response.status(204).end();
    });
  }
  for (const [path, file] of Object.entries(documents)) {
    const url = new URL(file, import.meta.url);
    router.get(path, async (_, response) => void response.type('json').send(await readFile(url)));
  }
  router.get('/ca.pem', async (_, response) => void response.type('pem').send(await server.caCertificate()));
  return router;
}
