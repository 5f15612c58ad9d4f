// Parameters and form fields are all text. Their schemas say which values that stands for.
import { partsOf, type Schema } from '../fixtures/openapi/schema.js';
import { parseJson } from '../model/json.js';
import type { Judge } from './flaws.js';

/** The texts that were sent under one name, or what was sent under the names within it. */
export type Sent = string[] | Map<string, Sent>;

/** Every schema that may have a say in a value, whichever branches it takes. */
export function branchesOf(schemas: Schema[]): Schema[] {
  const all = new Set(partsOf(...schemas));
  for (const { anyOf = [], oneOf = [] } of all) for (const part of partsOf(...anyOf, ...oneOf)) all.add(part);
  return [...all];
}

export function typesOf(schemas: Schema[]): string[] {
  return branchesOf(schemas).flatMap(
    ({ type, items, properties, enum: values = [] }): string[] =>
      type ?? (items ? ['array'] : properties ? ['object'] : values.map((value) => typeof value)),
  );
}

export const propertyNames = (schemas: Schema[]): string[] =>
  branchesOf(schemas).flatMap(({ properties = {} }) => Object.keys(properties));

export function propertySchemas(schemas: Schema[], name: string): Schema[] {
  const branches = branchesOf(schemas);
  const own = branches.flatMap(({ properties = {} }) => (Object.hasOwn(properties, name) && properties[name]) || []);
  return own.length > 0 ? own : branches.flatMap(({ additionalProperties }) => additionalProperties || []);
}

/** Nests `filter[size][]=9` and its like. A name in `literal` is taken as it stands. */
export function nested(pairs: Iterable<[string, string]>, literal: string[] = []): Map<string, Sent> {
  const top = new Map<string, Sent>();
  for (const [name, text] of pairs) {
    const isNested = !literal.includes(name) && /^[^[\]]+(\[[^[\]]*\]){1,12}$/.test(name);
    const keys = isNested ? name.replace(/\[\]$/, '').replaceAll(']', '').split('[') : [name];
    const last = keys.pop() as string;
    let map = top;
    for (const key of keys) {
      const inner = map.get(key);
      map.set(key, (map = inner instanceof Map ? inner : new Map<string, Sent>()));
    }
    const texts = map.get(last);
    if (Array.isArray(texts)) texts.push(text);
    else map.set(last, [text]);
  }
  return top;
}

/** The first of several readings that a schema takes, or else the first, whose flaws are then told. */
export function likeliest(judge: Judge, schemas: Schema[], readings: unknown[]): unknown {
  const index =
    readings.length > 1 ? readings.findIndex((one) => schemas.some((schema) => judge.fits(schema, one))) : 0;
  return readings[Math.max(0, index)];
}

/** @param isLoose for a form, whose own encoding may join a list in one text, or write a value as JSON. */
export function valueOf(judge: Judge, sent: Sent, schemas: Schema[], isLoose = false): unknown {
  const types = typesOf(schemas);
  const itemSchemas = branchesOf(schemas).flatMap(({ items, prefixItems = [] }) => [items ?? [], prefixItems].flat());
  const listOf = (items: Sent[]): unknown[] => items.map((item) => valueOf(judge, item, itemSchemas, isLoose));
  const eachOf = (texts: string[]): unknown[] => listOf(texts.map((text) => [text]));
  if (sent instanceof Map) {
    if (types.includes('array') && [...sent.keys()].every((key) => /^\d*$/.test(key)))
      return listOf([...sent.values()]);
    const entries = [...sent].map(([name, one]) => [
      name,
      valueOf(judge, one, propertySchemas(schemas, name), isLoose),
    ]);
    return Object.fromEntries(entries);
  }
  const [text = ''] = sent;
  if (sent.length !== 1) return eachOf(sent);
  const may = (type: string): boolean => types.length === 0 || types.includes(type);
  // A server does not read `1.0` as an integer, although JSON Schema would take the number for one.
  const isNumber = may('number')
    ? /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text)
    : may('integer') && /^[-+]?\d+$/.test(text);
  const isList = types.includes('array');
  const json = isLoose && (isList || types.includes('object')) ? parseJson(text) : undefined;
  const readings = [
    ...(isNumber ? [Number(text)] : []),
    ...(may('boolean') && /^(true|false)$/.test(text) ? [text === 'true'] : []),
    ...(typeof json === 'object' ? [json] : []),
    // A list of lists may be a list of itself, so it is not read again as one.
    ...(isList ? [typesOf(itemSchemas).includes('array') ? [text] : eachOf(sent)] : []),
    ...(isList && isLoose
      ? [',', ' ', '|', '\t'].filter((mark) => text.includes(mark)).map((mark) => eachOf(text.split(mark)))
      : []),
    text,
    ...(text === '' && types.includes('null') ? [null] : []),
  ];
  return likeliest(judge, schemas, readings);
}
