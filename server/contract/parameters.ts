import type { Operation, Parameter } from '../fixtures/openapi/operations.js';
import type { Found } from '../fixtures/openapi/routes.js';
import { partsOf, type Schema } from '../fixtures/openapi/schema.js';
import { isJsonType } from '../fixtures/openapi/description.js';
import { parseJson } from '../model/json.js';
import { decodeParam } from '../model/path.js';
import type { MockRequest } from '../model/request.js';
import { unchecked, type Flaw, type Judge } from './flaws.js';
import { likeliest, nested, propertyNames, typesOf, valueOf, type Sent } from './texts.js';

type Pairs = [string, string][];

/** OpenAPI says that a parameter with such a name is to be ignored. */
const ownHeaders = /^(accept|content-type|authorization)$/i;
const marks: Record<string, string> = { spaceDelimited: ' ', pipeDelimited: '|', tabDelimited: '\t' };

/** The flaws of the path's parameters. One that the path does not have is the description's mistake. */
export function pathFlaws(judge: Judge, { operation, params }: Found): Flaw[] {
  return operation.parameters.flatMap((parameter) => {
    const { name, in: where } = parameter;
    if (where !== 'path' || !Object.hasOwn(params, name)) return [];
    const flaws = flawsOf(judge, parameter, [[name, decodeParam(params[name] as string)]]);
    const touches = [`}{${name}}`, `{${name}}{`].some((pair) => operation.path.includes(pair));
    return flaws.length > 0 && touches ? unchecked(`nothing parts the path parameter ${name} from the next`) : flaws;
  });
}

/** The flaws of the parameters in the query, the headers and the cookies. */
export function parameterFlaws(judge: Judge, { parameters }: Operation, request: MockRequest): Flaw[] {
  const sent: Record<string, Pairs> = {
    query: [...request.query],
    cookie: [...request.cookies].map(([name, text]) => [name, decodeParam(text)]),
  };
  const declared = new Set(parameters.map((one) => `${one.in} ${one.name}`));
  return parameters.flatMap((parameter) => {
    const { name, in: where } = parameter;
    if (where === 'path' || (where === 'header' && ownHeaders.test(name))) return [];
    const pairs =
      sent[where]?.filter(([key]) => key === name || !declared.has(`${where} ${key}`)) ??
      [request.header(name) ?? []].flat().map((text): Pairs[0] => [name, text]);
    return flawsOf(judge, parameter, pairs);
  });
}

function flawsOf(judge: Judge, parameter: Parameter, pairs: Pairs): Flaw[] {
  const { name, in: where, schema = {}, style, explode, mediaType, required } = parameter;
  const subject = `the ${where}${where === 'path' || where === 'query' ? ' parameter' : ''} ${name}`;
  const texts = pairs.filter(([key]) => key === name).map(([, text]) => text);
  const types = typesOf([schema]);
  const [text] = texts;
  if (text === undefined) {
    const spread = mediaType ? undefined : spreadOut(parameter, pairs, types);
    if (spread) return judge.flaws(subject, schema, () => valueOf(judge, spread, [schema]));
    return required ? [{ text: `${subject} is missing` }] : [];
  }
  if (text === '' && parameter.mayBeEmpty) return [];
  const repeats = types.includes('array') && !mediaType && (explode || style === 'deepObject');
  if (texts.length > 1 && !repeats && where === 'query' && types.length > 0)
    return [{ text: `${subject} is given ${texts.length} times, and must be given once` }];
  if (mediaType) {
    if (!isJsonType(mediaType)) return unchecked(`${subject} is ${mediaType}, which is not read`);
    // Descriptions call a plain text JSON, and clients send it with no quotes.
    const readings = [parseJson(text), types.includes('string') ? text : undefined].filter((one) => one !== undefined);
    if (readings.length === 0) return [{ text: `${subject} is not JSON` }];
    return judge.flaws(subject, schema, () => likeliest(judge, [schema], readings));
  }
  if (repeats && (where === 'query' || where === 'cookie'))
    return judge.flaws(subject, schema, () => valueOf(judge, texts, [schema]));
  const start = style === 'label' ? '.' : style === 'matrix' ? ';' : '';
  if (!text.startsWith(start)) return [{ text: `${subject} is in the style ${style}, and must start with "${start}"` }];
  return judge.flaws(subject, schema, () => joined(judge, parameter, schema, text.slice(start.length), types));
}

/** An object's fields, or a list's items, that were sent under names of their own. */
function spreadOut({ name, schema = {}, style, explode }: Parameter, pairs: Pairs, types: string[]): Sent | undefined {
  if (style === 'deepObject') return nested(pairs).get(name);
  if (style !== 'form' || !explode || !types.includes('object')) return undefined;
  const names = propertyNames([schema]);
  const own = nested(
    pairs.filter(([key]) => names.length === 0 || names.includes(key)),
    names,
  );
  // An object with no required field may be there, and empty.
  return own.size > 0 || (!types.some((type) => type !== 'object') && !hasRequired(schema)) ? own : undefined;
}

const hasRequired = (schema: Schema): boolean =>
  partsOf(schema).some(({ required = [], minProperties }) => required.length > 0 || minProperties);

/** A value of any shape that is written in one text. */
function joined(judge: Judge, parameter: Parameter, schema: Schema, given: string, types: string[]): unknown {
  const { name, in: where, style, explode } = parameter;
  const unnamed = (text: string): string =>
    style === 'matrix' && `${text}=`.startsWith(`${name}=`) ? text.slice(name.length + 1) : text;
  const mark = marks[style] ?? (explode && style === 'label' ? '.' : explode && style === 'matrix' ? ';' : ',');
  const items = (text: string): string[] =>
    text === '' ? [] : text.split(mark).map((item) => (where === 'header' ? item.trim() : item));
  const fields = (all: string[]): Pairs =>
    explode
      ? all.map((item) => item.split(/=(.*)/s)).map(([key = '', text = '']) => [key, text])
      : all.flatMap((key, index): Pairs => (index % 2 === 0 ? [[key, all[index + 1] ?? '']] : []));
  const list = explode ? items(given).map(unnamed) : items(unnamed(given));
  const readings: Sent[] = [
    ...(types.includes('array') ? [list] : []),
    ...(types.includes('object') && (!explode || given.includes('='))
      ? [nested(fields(explode ? items(given) : list))]
      : []),
    [unnamed(given)],
  ];
  return likeliest(
    judge,
    [schema],
    readings.map((sent) => valueOf(judge, sent, [schema])),
  );
}
