import type { z } from 'zod';
import type { MockServer } from '../server.js';

type Method = 'get' | 'post' | 'put' | 'delete';

export interface Call<Body> {
  server: MockServer;
  body: Body;
  params: Record<string, string | undefined>;
}

/** One admin route. The router and the OpenAPI file are both made from these, so they cannot drift apart. */
export interface Operation<Body = unknown, Result = unknown> {
  method: Method;
  /** Under /__backcourt, with `:name` parameters. */
  path: string;
  summary: string;
  body?: z.ZodType<Body>;
  /** The body is handed on as text, not parsed as JSON. */
  takesText?: true;
  /** Without one, the answer is 204. */
  result?: z.ZodType<Result>;
  status?: number;
  run(call: Call<Body>): NoInfer<Result> | Promise<NoInfer<Result>>;
}

export const operation = <Body, Result = void>(
  route: string,
  definition: Omit<Operation<Body, Result>, 'method' | 'path'>,
): Operation => ({ ...splitRoute(route), ...definition });

/** For a route such as `GET /stubs/:id`. */
export function splitRoute(route: string): { method: Method; path: string } {
  const [method = '', path = ''] = route.split(' ');
  return { method: method.toLowerCase() as Method, path };
}
