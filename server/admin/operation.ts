import type { z } from 'zod';
import type { MockServer } from '../server.js';

export type Method = 'get' | 'post' | 'put' | 'delete';

export interface Call<Body> {
  server: MockServer;
  body: Body;
  params: Record<string, string | undefined>;
}

/** One admin route. The router and the OpenAPI file are both made from these, so they cannot drift apart. */
export interface Operation<Body = unknown, Result = unknown> {
  /** The path is under /__backcourt, with `:name` parameters. */
  route: `${Uppercase<Method>} /${string}`;
  summary: string;
  body?: z.ZodType<Body>;
  /** Without one, the answer is 204. */
  result?: z.ZodType<Result>;
  status?: number;
  run(call: Call<Body>): NoInfer<Result> | Promise<NoInfer<Result>>;
}

export const operation = <Body, Result = void>(definition: Operation<Body, Result>): Operation => definition;

export function splitRoute({ route }: Operation): { method: Method; path: string } {
  const [method = '', path = ''] = route.split(' ');
  return { method: method.toLowerCase() as Method, path };
}
