import { dirname, relative } from 'node:path';
import type { FixtureFile, FixtureFormat } from '../fixtures/format.js';
import { FixtureError, startOf } from '../fixtures/problem.js';

const isNative = ({ head }: FixtureFile): boolean => /(?<!\\)["']backcourt["']\s*:\s*"?\d/.test(head);
const opensWith = (bracket: string, { head }: FixtureFile): boolean =>
  head.replace(/^(\s+|\/\/.*|\/\*[^]*?\*\/)*/, '').startsWith(bracket);

/** A folder of that name further up than the one that was given says nothing. */
export const inMappingsFolder = ({ path, root }: FixtureFile): boolean =>
  /(^|[\\/])mappings[\\/].*\.json$/i.test(relative(dirname(root), path));

/** The formats of other tools. Each guess is cheap, and a reader is imported only once a file looks like its own. */
export const foreignFormats: FixtureFormat[] = [
  {
    detects: (file) =>
      /\.z?har$/i.test(file.path) ||
      (opensWith('{', file) &&
        /"log"\s*:\s*\{/.test(file.head) &&
        (file.expected || /"(creator|startedDateTime|request)"\s*:/.test(file.head)) &&
        !isNative(file) &&
        !inMappingsFolder(file)),
    load: async (file, report) => (await import('./har/load.js')).loadHar(file, report),
  },
  {
    detects: (file) =>
      opensWith('[', file) && (/"scope"\s*:\s*"http/.test(file.head) || /^\s*\[\s*]\s*$/.test(file.head)),
    load: async (file, report) => (await import('./nock/load.js')).loadNock(file, report),
  },
  {
    detects: (file) => /^\s*nock\(\s*["'`]http/m.test(file.head),
    load({ path }: FixtureFile): never {
      const way = 'Record again with nock.recorder.rec({ output_objects: true }), and save the result as JSON.';
      throw FixtureError.at(startOf(path), `This nock recording is JavaScript, which is never run. ${way}`);
    },
  },
  {
    detects: (file) =>
      !isNative(file) &&
      (inMappingsFolder(file) ||
        (opensWith('{', file) && /["'](mappings["']\s*:\s*\[|(request|response)["']\s*:\s*\{)/.test(file.head))),
    load: async (file, report) => (await import('./wiremock/load.js')).loadWireMock(file, report),
  },
];
