import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** Where downloads, woven APKs and the CA are kept. The folder may not exist yet. */
export function cacheDir(): string {
  const { BACKCOURT_CACHE_DIR, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (BACKCOURT_CACHE_DIR) return resolve(BACKCOURT_CACHE_DIR);
  if (process.platform === 'win32') return join(LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'backcourt');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'backcourt');
  return join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'backcourt');
}
