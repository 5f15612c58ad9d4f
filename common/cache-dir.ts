import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import envPaths from 'env-paths';

/** Where downloads, woven APKs and the CA are kept. The folder may not exist yet. */
export function cacheDir(): string {
  // On Windows the library adds a level, which would hide the CA and the signing key that users already trust.
  return resolve(
    process.env.BACKCOURT_CACHE_DIR || envPaths('backcourt', { suffix: '' }).cache.replace(/\\Cache$/, ''),
  );
}

/** A name for what is made from these parts. */
export function digest(...parts: (string | Buffer)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(part);
  return hash.digest('hex').slice(0, 16);
}
