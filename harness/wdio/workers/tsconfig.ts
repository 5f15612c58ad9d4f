import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { parse } from 'jsonc-parser';

/** The texts of the TypeScript config that tsx reads as a process starts, and of those that it extends. */
export function tsconfigTexts(cwd: string, { TSX_TSCONFIG_PATH }: NodeJS.ProcessEnv): string[] {
  const first = TSX_TSCONFIG_PATH ? resolve(cwd, TSX_TSCONFIG_PATH) : nearestTo(cwd);
  const files = new Set(first ? [first] : []);
  const texts: string[] = [];
  for (const file of files) {
    const text = isFile(file) ? readFileSync(file, 'utf8') : '';
    texts.push(text);
    const { extends: bases = [] } = (parse(text) ?? {}) as { extends?: string | string[] };
    for (const base of [bases].flat()) for (const place of placesOf(String(base), file)) files.add(place);
  }
  return texts;
}

const isFile = (path: string): boolean => !!statSync(path, { throwIfNoEntry: false })?.isFile();

function nearestTo(folder: string): string | undefined {
  const file = join(folder, 'tsconfig.json');
  if (isFile(file)) return file;
  return dirname(folder) === folder ? undefined : nearestTo(dirname(folder));
}

/** Each file that may be meant, since one too many does no harm. */
function placesOf(base: string, from: string): string[] {
  return [base, `${base}.json`, `${base}/tsconfig.json`].flatMap((name) => {
    try {
      return [createRequire(from).resolve(name)];
    } catch {
      return [];
    }
  });
}
