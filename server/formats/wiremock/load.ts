import { existsSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import type { Fixture, FixtureFile } from '../../fixtures/format.js';
import { FixtureError, startOf, type DataPath, type Problem } from '../../fixtures/problem.js';
import { readText } from '../../fixtures/text.js';
import { isRecord } from '../../match/json.js';
import type { PayloadFolder } from '../../reply/payload.js';
import { inMappingsFolder } from '../detect.js';
import { Field } from '../field.js';
import { parseMappings } from './document.js';
import { toStub } from './mapping.js';
import { urlFields } from './request.js';

export function loadWireMock(source: FixtureFile, report: (problem: Problem) => void): Fixture | undefined {
  const { path: file } = source;
  const document = parseMappings(file, readText(file));
  const { value } = document;
  if (!isRecord(value) && inMappingsFolder(source)) {
    throw FixtureError.at(startOf(file), 'A WireMock file holds one mapping, or { "mappings": [...] }.');
  }
  if (!isRecord(value) || 'backcourt' in value || 'stubs' in value) return undefined;
  const certain =
    inMappingsFolder(source) || (source.expected && ['request', 'response', 'mappings'].some((key) => key in value));
  if (!certain && ![value.mappings ?? value].flat().some(looksLikeMapping)) return undefined;

  const root = new Field(value, [], (path, problem) => report({ ...document.locate(path, 'key'), ...problem }));
  const listed = (): Field[] => (root.only(['mappings', 'meta', '$schema']), root.at('mappings').items());
  const folders = [bodyFolder(file)];
  const loaded = ('mappings' in value ? (root.attempt(listed) ?? []) : [root]).flatMap((mapping) => {
    const stub = mapping.attempt(() => toStub(mapping, { document, folders }));
    return stub ? [{ stub, path: mapping.path }] : [];
  });
  const inMapping = ([, index, part, key]: DataPath): DataPath => [
    ...(loaded[index as number]?.path ?? []),
    ...(part === 'reply' ? ['response', ...(key === 'fixture' ? ['bodyFileName'] : [])] : part ? [part] : []),
  ];
  return {
    file,
    format: 'wiremock',
    stubs: loaded.map(({ stub }) => stub),
    precedence: 'newest',
    folders,
    payloadsOptional: true,
    locate: (path) => document.locate(inMapping(path)),
  };
}

/** Outside `mappings/`, JSON with a "request" may be just a payload. */
function looksLikeMapping(value: unknown): boolean {
  if (!isRecord(value) || !isRecord(value.request) || !isRecord(value.response)) return false;
  const { request } = value;
  return Object.keys(request).length === 0 || ['method', ...urlFields].some((key) => key in request);
}

/** The `__files` beside the `mappings` folder that the file is in, or else beside the file. */
function bodyFolder(file: string): PayloadFolder {
  const segments = dirname(file).split(sep);
  const roots = segments.flatMap((name, index) =>
    name === 'mappings' ? [segments.slice(0, index).join(sep) + sep] : [],
  );
  const [nearest = dirname(file), ...others] = [...roots.reverse(), dirname(file)];
  const root = [nearest, ...others].find((candidate) => existsSync(join(candidate, '__files'))) ?? nearest;
  const folder = join(root, '__files');
  return { base: folder, root: folder };
}
