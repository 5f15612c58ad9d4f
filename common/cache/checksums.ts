import { createHash } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { digest } from '../cache-dir.js';
import { portablePath, writeFileAtomic } from '../files.js';

// A list of checksums has the layout of `sha256sum`, with paths from its own folder. The device's SetupStep writes them too.

/** Vouches for files that have just been made. */
export async function writeChecksums(list: string, files: string[]): Promise<void> {
  const names = files.map((file) => portablePath(file, dirname(list)));
  await writeFileAtomic(list, await checksumsOf(list, names));
}

/**
 * Whether the list and its files are all there, and as they were made. Unless `thorough`, they are read only if a size
 * or a date has changed since they were last found sound.
 */
export async function isSound(list: string, { thorough = false } = {}): Promise<boolean> {
  try {
    const text = await readFile(list, 'utf8');
    const names = [...text.matchAll(/^\w{64} {2}(.+)$/gm)].map(([, name = '']) => name);
    const states = names.map((name) => statSync(join(dirname(list), name)));
    const state = digest(text, ...states.map(({ size, mtimeMs, ctimeMs }) => `${size} ${mtimeMs} ${ctimeMs}\n`));
    const seen = `${list}.seen`;
    if (!thorough && (await readFile(seen, 'utf8').catch(() => '')) === state) return true;
    if (names.length === 0 || (await checksumsOf(list, names)) !== text) return false;
    if (!thorough) await writeFileAtomic(seen, state).catch(() => {});
    return true;
  } catch {
    return false;
  }
}

async function checksumsOf(list: string, names: string[]): Promise<string> {
  let text = '';
  for (const name of names) text += `${await sha256([join(dirname(list), name)])}  ${name}\n`;
  return text;
}

export async function sha256(files: string[], extra = ''): Promise<string> {
  const hash = createHash('sha256').update(extra);
  for (const file of files) {
    for await (const chunk of createReadStream(file, { highWaterMark: 1 << 20 })) hash.update(chunk as Buffer);
  }
  return hash.digest('hex');
}
