import { isUtf8 } from 'node:buffer';
import { InputError } from '../../errors.js';
import { Random } from '../../random.js';
import { readBody } from '../../reply/body.js';
import type { PayloadFolder } from '../../reply/payload.js';
import type { Reply } from '../../types.js';
import { defined, type Field } from '../field.js';
import { wiremockHelpers } from './template/helpers.js';
import { callsIn, hasArguments, nameOf, parseTemplate } from './template/parse.js';

const builtIn = wiremockHelpers({ nowMs: () => 0, testStartMs: () => 0, random: new Random() });
const helperNames = new Set([...Object.keys(builtIn), 'if', 'unless', 'each', 'with', 'lookup']);
/** WireMock's helpers that take no arguments, so that a call looks like a variable. */
const bareHelpers = new Set(['hostname', 'randomDecimal', 'jwt', 'jwks']);

/**
 * The fields that make a reply a template, if it is one. Suites turn templating on for the whole server, which their
 * files do not show, so any `{{` counts, unless BACKCOURT_WIREMOCK_TEMPLATES is `declared`.
 */
export function toTemplating(response: Field, reply: Reply, folders: readonly PayloadFolder[]): Reply {
  const transformers = response.at('transformers').items();
  const foreign = transformers.find(({ value }) => value !== 'response-template');
  foreign?.refuse(`The transformer "${foreign.text()}" is Java code, which cannot run here. Use a function in a spec.`);
  const declared = transformers.length > 0;
  if (!declared && process.env.BACKCOURT_WIREMOCK_TEMPLATES === 'declared') return {};

  const parameters = response.at('transformerParameters').map(({ value }) => value);
  const body = response.at(['bodyFileName', 'body'].find((name) => response.at(name).given) ?? 'jsonBody');
  const texts: [Field, unknown][] = [
    [body, reply.text ?? reply.fixture],
    [body, parameters?.disableBodyFileTemplating ? '' : fileText(reply, folders)],
    ...Object.entries(reply.headers ?? {}).flatMap(([name, lines]) =>
      [lines].flat().map((line): [Field, unknown] => [response.at('headers').at(name), line]),
    ),
  ];
  const sources = texts.filter((pair): pair is [Field, string] => String(pair[1]).includes('{{'));
  if (sources.length === 0 && !(declared && reply.fixture)) return {};
  if (!sources.every(([field, source]) => isTemplate(field, source, declared))) return {};
  return defined({ template: 'wiremock' as const, parameters });
}

/** Empty for a file that is missing, which the loader reports. */
function fileText({ fixture }: Reply, folders: readonly PayloadFolder[]): string {
  try {
    const { bytes } = readBody({ fixture }, folders);
    return isUtf8(bytes) ? bytes.toString() : '';
  } catch (error) {
    if (error instanceof InputError) return '';
    throw error;
  }
}

function isTemplate(field: Field, source: string, declared: boolean): boolean {
  let program: hbs.AST.Program;
  try {
    program = parseTemplate(source);
  } catch (error) {
    const detail = (error as Error).message.split('\n').slice(0, 2).join(' ');
    if (declared) field.refuse(`The template is not valid Handlebars. ${detail}`);
    field.warn(`This holds "{{" but is not valid Handlebars, so the reply is sent as written. ${detail}`);
    return false;
  }
  const called = [...callsIn(program)].filter((call) => hasArguments(call) || bareHelpers.has(nameOf(call)));
  for (const name of new Set(called.map(nameOf))) {
    if (helperNames.has(name)) continue;
    const message = `The template helper "${name}" is not supported. Give your own in the server's "helpers" option.`;
    field.remark(field.path, { severity: 'error', message, unlessHelper: name });
  }
  return true;
}
