import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../common/paths.js';

export const read = (file: string) => readFileSync(join(packageRoot, file), 'utf8');
export const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(packageRoot, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
export const fenced = /^```(\w+)\n([^]*?)^```$/gm;

/** The code blocks in these languages, on every page. */
export const examples = (...languages: string[]) =>
  pages.flatMap((page) =>
    [...read(page).matchAll(fenced)]
      .filter(([, language]) => languages.includes(language))
      .map(([, , code], index) => ({ name: `${page.replace(/\W/g, '-')}-${index + 1}`, code })),
  );
