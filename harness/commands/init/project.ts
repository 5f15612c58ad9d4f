import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { applyEdits, modify } from 'jsonc-parser';
import { InputError } from '../../../common/errors.js';
import { freeName, writeFileAtomic } from '../../../common/files.js';
import { literal } from '../../journey/source.js';
import { configNames, type BackcourtOptions } from '../../wdio/options.js';

export async function writeNew(file: string, text: string): Promise<string> {
  await writeFileAtomic(file, text, { overwrite: false });
  return file;
}

/** A WebdriverIO config that is already here belongs to other tests, and ours goes beside it. */
export function writeConfig(options: BackcourtOptions, specFolder: string): Promise<string> {
  const taken = configNames.some((name) => existsSync(name));
  const settings = Object.entries(options).filter(([, value]) => value !== undefined);
  return writeNew(
    taken ? `${freeName('.', 'backcourt', '.conf.ts')}.conf.ts` : 'wdio.conf.ts',
    [
      "import { withBackcourt } from 'backcourt/wdio';\n",
      'export const config = withBackcourt({',
      `  specs: ['./${specFolder}/**/*.spec.ts'],`,
      '  backcourt: {',
      ...settings.map(([name, value]) => `    ${name}: ${literal(value)},`),
      '  },',
      '});\n',
    ].join('\n'),
  );
}

export interface Manifest {
  text: string;
  scripts: Record<string, string | undefined>;
}

/** Read before anything is written, so that a broken package.json costs nothing. */
export async function readManifest(): Promise<Manifest> {
  const name = basename(process.cwd())
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-');
  const text = existsSync('package.json')
    ? await readFile('package.json', 'utf8')
    : `${JSON.stringify({ name, private: true }, null, 2)}\n`;
  try {
    return { text, scripts: (JSON.parse(text.replace(/^\ufeff/, '')) as Partial<Manifest>).scripts ?? {} };
  } catch (cause) {
    throw new InputError(`package.json: ${(cause as Error).message}. Correct it, and run init again.`, { cause });
  }
}

/** Adds a script and changes no other byte. Returns the command that runs the tests. */
export async function addScript({ text, scripts }: Manifest, config: string): Promise<string> {
  const command = config === 'wdio.conf.ts' ? 'backcourt test' : `backcourt test --config ${config}`;
  const isFree = (name: string): boolean =>
    [undefined, command].includes(scripts[name]) || /no test specified/.test(scripts[name] ?? '');
  const name = ['test', 'test:network'].find(isFree);
  if (!name) return `npx ${command}`;
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const formattingOptions = { insertSpaces: indent[0] === ' ', tabSize: indent.length };
  await writeFileAtomic(
    'package.json',
    applyEdits(text, modify(text, ['scripts', name], command, { formattingOptions })),
  );
  return name === 'test' ? 'npm test' : `npm run ${name}`;
}
