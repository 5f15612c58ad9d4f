// A surface is a list of facts, one to a line. A later checkout may have more of them, and never fewer.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { backcourt, checkout, importExport, manifest, type Release } from './checkout.js';

export function assertKept(released: string[], present: string[]): void {
  assert.ok(released.length > 0, 'The release has no facts of this kind.');
  const lost = released.filter((fact) => !present.includes(fact));
  assert.ok(lost.length === 0, `The release had these, and they are gone:\n  ${lost.join('\n  ')}`);
}

/** The path and type of each field of some JSON. */
export function fieldsOf(value: unknown, path = '$'): string[] {
  if (value === null) return [`${path}: null`];
  if (Array.isArray(value)) return [`${path}: array`, ...new Set(value.flatMap((item) => fieldsOf(item, `${path}[]`)))];
  if (typeof value !== 'object') return [`${path}: ${typeof value}`];
  return [`${path}: object`, ...Object.entries(value).flatMap(([name, field]) => fieldsOf(field, `${path}.${name}`))];
}

export async function exportFacts(): Promise<string[]> {
  const facts = fieldsOf(manifest.exports['./package.json'], './package.json');
  for (const entry of Object.keys(manifest.exports).filter((name) => name !== './package.json')) {
    const exported = Object.entries(await importExport(entry));
    facts.push(...exported.map(([name, value]) => `${entry} exports the ${typeof value} ${name}`));
  }
  return [...facts, ...Object.entries(manifest.appium).map(([name, value]) => `appium.${name} is ${value}`)];
}

/** Each command's arguments, flags and choices, as its help gives them. The names of values are free to change. */
export async function commandLineFacts(): Promise<string[]> {
  const help = async (...command: string[]) => (await backcourt(checkout, ...command, '--help')).stdout;
  const top = await help();
  const commands = top.split('Commands:')[1].match(/(?<=^ {2})(?!help)\w+/gm)!;
  const facts = flagFacts('backcourt', top);
  for (const command of commands) {
    const text = await help(command);
    const parameters = text.split('\n')[0].match(/(?<= )[<[](?!options)\S+/g) ?? [];
    facts.push(...argumentFacts(command, parameters), ...flagFacts(command, text));
  }
  return facts;
}

function argumentFacts(command: string, parameters: string[]): string[] {
  const required = parameters.filter((parameter) => parameter.startsWith('<')).length;
  const facts = parameters.map((_, index) => `${command} takes an argument ${index + 1}`);
  if (parameters.at(-1)?.includes('...')) facts.push(`${command} takes any number of arguments`);
  for (let count = required; count <= parameters.length; count++) facts.push(`${command} needs at most ${count}`);
  return facts;
}

function flagFacts(command: string, help: string): string[] {
  const entries = help.split(/^ {2}(?=-)/m).slice(1);
  return entries.flatMap((entry) => {
    const [usage] = entry.split(/ {2}|\n/);
    const flags = usage.match(/(?<=^| )-[\w-]+/g)!;
    const choices = /\(choices:(.*?)(?:\)|default)/s.exec(entry)?.[1].match(/"[^"]+"/g) ?? [];
    return [
      ...flags.map((flag) => `${command} ${flag}${usage.includes('<') ? ' VALUE' : ''}`),
      ...choices.map((choice) => `${command} ${flags.at(-1)} ${choice}`),
    ];
  });
}

/** The status of each call in admin-calls.yaml, and the fields of its answer. */
export async function adminFacts(release: Release): Promise<string[]> {
  const { startServer } = await importExport('./server');
  const fixtures = ['replies.json', 'tokens.yaml'].map((name) => release.path('fixtures', name));
  const server = await startServer({ admin: true, fixtures });
  const values: Record<string, string> = {};
  const facts = [];
  try {
    for (const [route, body, names = {}] of release.read('admin-calls.yaml')) {
      const [method, path] = route.replace(/\$(\w+)/, (_, name) => values[name]).split(' ');
      const answer = fetch(server.url(path), { method, body: body && JSON.stringify(body) });
      if (!path.startsWith('/__')) {
        // Some of this traffic meets a fault, which is what the journal is to show.
        await Promise.allSettled([answer.then((response) => response.arrayBuffer())]);
        continue;
      }
      const response = await answer;
      const type = response.headers.get('content-type')?.split(';')[0];
      const content = type === 'application/json' ? await response.json() : await response.text();
      for (const [name, place] of Object.entries<string>(names)) {
        values[name] = place.split('.').reduce((value, key) => value[key], content);
      }
      const fields = path.endsWith('/openapi.json') ? operationsOf(content) : fieldsOf(content);
      facts.push(...[type ?? 'no body', ...fields].map((fact) => `${route} -> ${response.status} ${fact}`));
    }
  } finally {
    await server.stop();
  }
  return [...new Set(facts)];
}

/** A generated client names its methods after these. */
function operationsOf({ paths }: { paths: Record<string, Record<string, { operationId: string }>> }): string[] {
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, { operationId }]) => `${method} ${path} is ${operationId}`),
  );
}

/**
 * The fields and fixed values that an editor offers, from the schema at the path that fixtures name. A snapshot stays
 * small with `once`, which describes a shared part only at its nearest place.
 */
export function schemaFacts({ once = false } = {}): string[] {
  const root = JSON.parse(readFileSync(join(checkout, 'dist/server/fixtures/fixture.schema.json'), 'utf8'));
  const facts = new Set<string>();
  const queue = [{ schema: root, path: '$', outer: [] }];
  const seen = new Set<unknown>();
  for (const { schema, path, outer } of queue) {
    for (const form of formsOf(schema, root)) {
      for (const type of [form.type ?? []].flat()) facts.add(`${path}: ${type}`);
      for (const value of [form.enum ?? form.const ?? []].flat()) facts.add(`${path} = ${value}`);
      const fields = Object.keys(form.properties ?? {});
      if (fields.length > 0 && (once ? seen.has(form) : outer.includes(form))) continue;
      seen.add(form);
      for (const name of fields) {
        facts.add(`${path}.${name}`);
        queue.push({ schema: form.properties[name], path: `${path}.${name}`, outer: [...outer, form] });
      }
      if (form.items) queue.push({ schema: form.items, path: `${path}[]`, outer });
    }
  }
  return [...facts];
}

function formsOf(schema, root) {
  const target = schema.$ref
    ?.split('/')
    .slice(1)
    .reduce((part, name) => part[name], root);
  const choices = target ? [target] : (schema.anyOf ?? schema.oneOf ?? schema.allOf);
  return choices ? choices.flatMap((choice) => formsOf(choice, root)) : [schema];
}

/** Runs a command of commands.yaml, and gives its JSON with the facts about that. */
export async function runForJson(release: Release, name: string, project = release.project(), ...more: string[]) {
  const { code, stdout, stderr } = await backcourt(project, ...release.read('commands.yaml')[name], ...more);
  assert.match(stdout, /^\{/, stderr);
  const json = JSON.parse(stdout);
  // Only a check that did not pass has a fix, and which those are depends on the machine.
  const fields = fieldsOf(json).filter((field) => !field.startsWith('$.checks[].fix'));
  return { json, facts: [`exit code ${code}`, `version ${json.v}`, ...fields] };
}
