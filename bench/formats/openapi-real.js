// Serves each one-file description, asks for every operation, and has a plain ajv judge each JSON body against the
// description as it is written. It shares no code with the reader. Build first.
//   node bench/formats/openapi-real.js FILE...
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { load } from 'js-yaml';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { startServer } from '../../dist/server/index.js';

const methods = /^(get|put|post|delete|options|head|patch|trace)$/;
const isObject = (value) => typeof value === 'object' && value !== null;
const tell = process.env.VERBOSE ? console.error : () => {};

/** Only what ajv would refuse to compile, or reads otherwise than OpenAPI does. */
function forAjv(schema, at) {
  if (!isObject(schema)) return schema;
  const { nullable, 'x-nullable': xNullable, ...rest } = schema;
  const each = (map) => Object.fromEntries(Object.entries(map).map(([name, one]) => [name, forAjv(one, at)]));
  for (const key of ['id', '$id', '$schema', 'example', 'examples', 'default']) delete rest[key];
  for (const key of ['items', 'not', 'additionalProperties']) if (key in rest) rest[key] = forAjv(rest[key], at);
  for (const key of ['allOf', 'anyOf', 'oneOf']) if (rest[key]) rest[key] = rest[key].map((one) => forAjv(one, at));
  if (rest.properties) rest.properties = each(rest.properties);
  if (rest.$ref) rest.$ref = at(rest.$ref);
  if (rest.type === 'file') delete rest.type;
  if (!Array.isArray(rest.required)) delete rest.required;
  else rest.required = rest.required.filter((name) => !rest.properties?.[name]?.writeOnly);
  for (const bound of ['Minimum', 'Maximum']) {
    const key = `exclusive${bound}`;
    if (typeof rest[key] === 'boolean') rest[key] = rest[key] ? rest[bound.toLowerCase()] : undefined;
  }
  return nullable || xNullable ? { anyOf: [{ type: 'null' }, rest] } : rest;
}

function regExp(source) {
  try {
    return new RegExp(source, 'u');
  } catch {
    return new RegExp(source);
  }
}

function readerOf(document) {
  const step = (value, key) => value?.[decodeURIComponent(key).replaceAll('~1', '/').replaceAll('~0', '~')];
  const target = (ref) => ref.split('/').slice(1).reduce(step, document);
  const follow = (value) => (value?.$ref ? follow(target(value.$ref)) : value);
  const options = { strict: false, validateSchema: false, logger: false, inlineRefs: false };
  const ajv = addFormats(new Ajv2020({ ...options, multipleOfPrecision: 6, code: { optimize: false, regExp } }));
  const ids = new Map();
  const at = (ref) => ids.get(ref) ?? ids.set(ref, `urn:part:${ids.size}`).get(ref);
  const added = new Set();
  function compile(schema) {
    const converted = forAjv(schema, at);
    for (const [ref, id] of ids) if (!added.has(id) && added.add(id)) ajv.addSchema(forAjv(target(ref), at), id);
    return ajv.compile(converted);
  }
  return { follow, compile };
}

function basePath(document, servers = document.servers) {
  const { url = document.basePath ?? '', variables } = servers?.[0] ?? {};
  const filled = url.replace(/\{(.*?)\}/g, (_, name) => variables?.[name]?.default ?? name);
  return new URL(filled, 'http://base.test').pathname.replace(/\/$/, '');
}

const ask = (server, method, path, headers) =>
  new Promise((resolve, reject) => request(server.url(path), { method, headers }, resolve).on('error', reject).end());

async function measure(file) {
  const source = readFileSync(file, 'utf8');
  const document = source.trimStart().startsWith('{') ? JSON.parse(source) : load(source);
  const { follow, compile } = readerOf(document);
  const row = {
    operations: 0,
    answered: 0,
    made: 0,
    madeValid: 0,
    saidUnfit: 0,
    notJudged: 0,
    examples: 0,
    examplesValid: 0,
  };
  const server = await startServer({ fixtures: [file] });
  let stub;
  server.on('exchange', (exchange) => (stub = exchange.stub));
  for (const [path, written] of Object.entries(document.paths ?? {}).filter(([key]) => key.startsWith('/'))) {
    const item = follow(written);
    for (const [method, operation] of Object.entries(item).filter(([key]) => methods.test(key))) {
      const target =
        basePath(
          document,
          [operation.servers, item.servers].find((list) => list?.length > 0),
        ) + path.replace(/\{.*?\}/g, '7x7');
      const required = [item, operation]
        .flatMap(({ parameters = [] }) => parameters.map(follow))
        .filter((one) => one.required);
      const given = (where) =>
        required
          .filter((one) => one.in === where && !/^content-/i.test(one.name))
          .map((one) => [one.name, follow(one.schema)?.enum?.[0] ?? '7']);
      const url = `${encodeURI(target.replace(/#.*/, ''))}${path.includes('?') ? '&' : '?'}${new URLSearchParams(given('query'))}`;
      const reply = await ask(server, method, url, Object.fromEntries(given('header')));
      const body = await text(reply);
      row.operations++;
      if (!stub?.split(' (')[0].endsWith(path)) {
        tell(`${file}: ${method} ${path} was answered by ${stub}`);
        continue;
      }
      row.answered++;
      const { responses = {} } = operation;
      const response = follow(responses[reply.statusCode] ?? responses['2XX'] ?? responses.default);
      const type = reply.headers['content-type'] ?? '';
      const media = response?.content ? (response.content[type] ?? Object.values(response.content)[0]) : response;
      if (!/[/+]json\b/.test(type) || !media?.schema || method === 'head') continue;
      const kind = media.example || Object.keys(media.examples ?? {}).length > 0 ? 'examples' : 'made';
      try {
        const validate = compile(media.schema);
        const isValid = validate(JSON.parse(body));
        row[kind]++;
        if (isValid) row[`${kind}Valid`]++;
        else if (kind === 'made' && stub.includes('does not fit')) row.saidUnfit++;
        if (!isValid && kind === 'made')
          tell(`${file}: ${stub}: ${JSON.stringify(validate.errors.at(-1)).slice(0, 300)}`);
      } catch (error) {
        row.notJudged++;
        tell(`${file}: ajv cannot judge ${stub}: ${error.message.slice(0, 100)}`);
      }
    }
  }
  await server.stop();
  return row;
}

const rows = {};
const total = { refused: 0 };
for (const file of process.argv.slice(2)) {
  try {
    const row = (rows[basename(file)] = await measure(file));
    for (const key in row) total[key] = (total[key] ?? 0) + row[key];
  } catch (error) {
    total.refused++;
    console.error(`${file}: ${error.message.split('\n')[0]}`);
  }
}
console.table({ ...(Object.keys(rows).length <= 20 && rows), total });
