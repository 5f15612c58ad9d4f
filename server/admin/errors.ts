import type { z } from 'zod';
import { validate } from '../fixtures/native/issues.js';

export class AdminError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Throws an AdminError that lists what is wrong with the body. */
export function parseBody<Body>(schema: z.ZodType<Body>, body: unknown): Body {
  const { data, issues } = validate(schema, body ?? {});
  if (issues.length === 0) return data as Body;
  const lines = issues.map(({ path, message }) => `At /${path.slice(0, 10).join('/')}: ${message}`);
  throw new AdminError(400, lines.join('\n'));
}
