// A body against what is declared for it, in a request or a reply.
import { charsetIn, decodeText } from '../../common/encoding.js';
import { contentFor, essenceOf, isJsonType } from '../fixtures/openapi/description.js';
import type { Contents } from '../fixtures/openapi/operations.js';
import type { Schema } from '../fixtures/openapi/schema.js';
import { parseJson } from '../model/json.js';
import { parseMultipart } from '../../common/exchange/multipart.js';
import { unchecked, type Flaw, type Judge } from './flaws.js';
import { branchesOf, nested, propertyNames, propertySchemas, typesOf, valueOf } from './texts.js';

export interface Body {
  type: string | undefined;
  /** Or else why they are not known. */
  bytes: Buffer | string;
}

export const textOf = (bytes: Buffer, type: string): string => decodeText(bytes, charsetIn(type));

export function bodyFlaws(judge: Judge, contents: Contents, { type, bytes }: Body): Flaw[] {
  const content = contentFor(contents, type ?? 'application/octet-stream');
  if (!content) {
    const declared = Object.keys(contents).join(' or ');
    return [
      { text: `the Content-Type must be ${declared}, and is ${type ? essenceOf(type) : 'missing'}`, part: 'type' },
    ];
  }
  const flaws = typeof bytes === 'string' ? unchecked(bytes) : contentFlaws(judge, content.schema, type ?? '', bytes);
  return flaws.map((flaw) => ({ ...flaw, part: 'body' }));
}

function contentFlaws(judge: Judge, schema: Schema | undefined, type: string, bytes: Buffer): Flaw[] {
  if (schema && branchesOf([schema]).some(({ format }) => format === 'binary')) return [];
  if (isJsonType(type)) {
    const value = parseJson(textOf(bytes, type));
    if (value === undefined) return [{ text: 'the body is not valid JSON' }];
    return schema ? judge.flaws('the body', schema, () => value) : [];
  }
  if (!schema) return [];
  const essence = essenceOf(type);
  const form = (pairs: [string, string][]): Flaw[] =>
    judge.flaws('the form', schema, () => formOf(judge, schema, pairs));
  if (essence === 'application/x-www-form-urlencoded') return form([...new URLSearchParams(bytes.toString())]);
  if (essence === 'multipart/form-data') {
    const parts = parseMultipart(type, bytes);
    if (parts.length === 0)
      return [{ text: 'the body has no part between the boundaries that its Content-Type names' }];
    // A file's length counts in bytes.
    return form(parts.map(({ name = '', fileName, body }) => [name, body.toString(fileName ? 'latin1' : 'utf8')]));
  }
  if (typesOf([schema]).some((name) => name === 'object' || name === 'array'))
    return unchecked(`a body of the type ${essence || 'that is not named'} is not read`);
  return essence.startsWith('text/')
    ? judge.flaws('the body', schema, () => valueOf(judge, [textOf(bytes, type)], [schema]))
    : [];
}

function formOf(judge: Judge, schema: Schema, pairs: [string, string][]): unknown {
  const names = propertyNames([schema]);
  const fields = nested(pairs, names);
  // By default, an object's fields stand in the form beside the others.
  for (const name of names.filter((one) => !fields.has(one))) {
    const inner = propertyNames(propertySchemas([schema], name));
    const own = [...fields].filter(([key]) => inner.includes(key) && !names.includes(key));
    if (own.length > 0) fields.set(name, new Map(own));
    for (const [key] of own) fields.delete(key);
  }
  return valueOf(judge, fields, [schema], true);
}
