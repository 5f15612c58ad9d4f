import { unescape } from 'node:querystring';
import { isRecord, setField } from '../model/json.js';
import type { MockRequest } from '../model/request.js';
import type { IssuerSettings, TokenField } from './options.js';

export type FieldReader = (field: TokenField) => string | undefined;

/** Reads OAuth's fields, under the app's names, from a JSON or form body, the query, or Basic credentials. */
export function fieldReader(request: MockRequest, { fields }: IssuerSettings): FieldReader {
  const json = request.json();
  const form = request.form();
  const basic = /^Basic +(\S+)/i.exec(request.header('authorization') ?? '')?.[1];
  const [, client_id, client_secret] = /^([^:]*):(.*)$/s.exec(Buffer.from(basic ?? '', 'base64').toString()) ?? [];
  const credentials: Partial<Record<TokenField, string>> = { client_id, client_secret };
  return (field) => {
    const credential = credentials[field];
    if (credential !== undefined) return unescape(credential.replaceAll('+', ' '));
    const read = (name: string): unknown =>
      name.split('.').reduce((at, key) => (isRecord(at) ? at[key] : undefined), json) ??
      form.get(name) ??
      request.query.get(name);
    // A name such as `data.refreshToken` describes the reply; requests usually carry only its last part.
    const name = fields?.[field] ?? field;
    const value = read(name) ?? read(name.slice(name.lastIndexOf('.') + 1)) ?? read(field);
    return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
  };
}

export function underAppNames(values: object, { fields, extra }: IssuerSettings): object {
  const result = structuredClone(extra ?? {});
  for (const [field, value] of Object.entries(values)) {
    const keys = (fields?.[field as TokenField] ?? field).split('.');
    const last = keys.pop() as string;
    const parent = keys.reduce((at, key) => {
      if (!Object.hasOwn(at, key) || !isRecord(at[key])) setField(at, key, {});
      return at[key] as Record<string, unknown>;
    }, result);
    setField(parent, last, value);
  }
  return result;
}
