import type { z } from 'zod';
import type { MockServer } from '../server.js';

export interface Call<Body> {
  server: MockServer;
  body: Body;
  params: Record<string, string | undefined>;
}

/** One admin route. The router and the OpenAPI file are both made from these, so they cannot drift apart. */
export interface Operation<Body = unknown, Result = unknown> {
  id: string;
  method: 'get' | 'post' | 'put' | 'delete';
  /** Under /__backcourt, with `:name` parameters. */
  path: string;
  summary: string;
  body?: z.ZodType<Body>;
  /** Without one, the answer is 204. */
  result?: z.ZodType<Result>;
  status?: number;
  run(call: Call<Body>): NoInfer<Result> | Promise<NoInfer<Result>>;
}

export const operation = <Body, Result = void>(definition: Operation<Body, Result>): Operation => definition;

export class AdminError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}
