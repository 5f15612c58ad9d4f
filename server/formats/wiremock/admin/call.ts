import type { Request } from 'express';
import { FixtureError, type DataPath } from '../../../fixtures/problem.js';
import { Field, Refusal } from '../../field.js';
import { parseMappings, type MappingDocument } from '../document.js';

/** An admin request's JSON, read as a mapping file would be. An empty body is an empty object. */
export interface Call {
  body: Field;
  document: MappingDocument;
}

export const bytesOf = (request: Request): Buffer => (request.body as Buffer | undefined) ?? Buffer.alloc(0);

export function readCall(request: Request, helpers: object = {}): Call {
  const text = bytesOf(request).toString().trim() || '{}';
  const remark = (path: DataPath, message: string): never => {
    throw new Refusal(path, message);
  };
  try {
    const document = parseMappings('body.json', text);
    const body = new Field(document.value, [], (path, { severity, message, unlessHelper = '' }) => {
      if (severity === 'error' && !Object.hasOwn(helpers, unlessHelper)) remark(path, message);
    });
    return { body, document };
  } catch (error) {
    if (!(error instanceof FixtureError)) throw error;
    return remark([], error.problems[0]?.message ?? error.message);
  }
}

/** The items that `limit` and `offset` in the query ask for. */
export function page<T>(items: T[], { query }: Request): T[] {
  const offset = Number(query.offset ?? 0);
  return items.slice(offset, offset + Number(query.limit ?? items.length));
}
