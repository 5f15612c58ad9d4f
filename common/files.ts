import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { link, mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';

export interface AtomicWriteOptions {
  mode?: number;
  /** `false` fails with EEXIST when the file is already there. */
  overwrite?: boolean;
}

/** Writes a file, and its folders, so that a reader sees all of it or none of it. */
export async function writeFileAtomic(
  path: string,
  data: Parameters<typeof writeFile>[1],
  { mode, overwrite = true }: AtomicWriteOptions = {},
): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const draft = join(dirname(path), `.${basename(path)}.${randomUUID()}.tmp`);
  try {
    await writeFile(draft, data, { mode });
    await (overwrite ? rename : link)(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}

export function isInside(root: string, path: string): boolean {
  const way = relative(root, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Relative to the working folder when it is inside it. */
export function displayPath(file: string): string {
  return isInside(process.cwd(), resolve(file)) ? relative(process.cwd(), file) || '.' : file;
}

/** Relative to a folder, and with forward slashes on any system. */
export function portablePath(file: string, from = '.'): string {
  return relative(from, file).replaceAll(sep, '/');
}

/** `stem`, or `stem-2` and so on if that file exists. */
export function freeName(folder: string, stem: string, ending: string): string {
  for (let count = 1; ; count++) {
    const name = count === 1 ? stem : `${stem}-${count}`;
    if (!existsSync(join(folder, name + ending))) return name;
  }
}
