import { readFile } from 'node:fs/promises';
import express, { Router } from 'express';
import { validate } from '../fixtures/native/issues.js';
import { limits } from '../model/limits.js';
import type { MockServer } from '../server.js';
import { controlOperations } from './control-operations.js';
import { AdminError, type Operation } from './operation.js';
import { requestOperations } from './request-operations.js';
import { stubOperations } from './stub-operations.js';

export const operations: Operation[] = [...stubOperations, ...requestOperations, ...controlOperations];

const documents = { '/openapi.json': './openapi.json', '/fixture.schema.json': '../fixtures/fixture.schema.json' };

export function apiRouter(server: MockServer): Router {
  const router = Router();
  // Any content type is read as JSON, so that a plain `curl -d` works.
  const readJson = express.json({ limit: limits.adminBodyBytes, type: () => true });
  for (const operation of operations) {
    router[operation.method](operation.path, readJson, async (request, response) => {
      const params = request.params as Record<string, string>;
      const result = await operation.run({ server, params, body: parseBody(operation, request.body ?? {}) });
      if (operation.result) response.status(operation.status ?? 200).json(result);
      else response.status(204).end();
    });
  }
  for (const [path, file] of Object.entries(documents)) {
    router.get(
      path,
      async (_, response) => void response.type('json').send(await readFile(new URL(file, import.meta.url))),
    );
  }
  router.get('/ca.pem', async (_, response) => void response.type('pem').send(await server.caCertificate()));
  return router;
}

function parseBody({ body: schema }: Operation, body: unknown): unknown {
  if (!schema) return undefined;
  const { data, issues } = validate(schema, body);
  if (issues.length === 0) return data;
  throw new AdminError(
    400,
    issues.map(({ path, message }) => `At /${path.slice(0, 10).join('/')}: ${message}`).join('\n'),
  );
}
