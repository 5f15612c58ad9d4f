import { randomUUID } from 'node:crypto';
import { link, mkdir, readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { execa } from 'execa';
import { debugKeyFile, debugKeyPassword as password, isSoundDebugKey } from '../../common/cache/keys.js';
import { cacheDir } from '../../common/cache-dir.js';
import { findJava } from '../../common/processes/java.js';

/** What the weaver's environment must say for the debug key, whatever the user's says about their own. */
export const debugKeyVariables = {
  BACKCOURT_KEYSTORE_PASSWORD: password,
  BACKCOURT_KEY_ALIAS: undefined,
  BACKCOURT_KEY_PASSWORD: undefined,
};

/** One key per user, kept, so that a device accepts each new build as an update of the last. */
export async function debugKeystore(): Promise<string> {
  const keystore = join(cacheDir(), debugKeyFile);
  const isSound = (): Promise<boolean> => readFile(keystore).then(isSoundDebugKey, () => false);
  if (await isSound()) return keystore;
  const draft = `${keystore}.${randomUUID()}.tmp`;
  await mkdir(cacheDir(), { recursive: true });
  // keytool's class is named because `java` on PATH may be a shim with no keytool beside it.
  await execa`${await findJava()} sun.security.tools.keytool.Main -genkeypair
    -alias backcourt -keyalg RSA -keysize 2048 -validity 10000 -dname CN=backcourt
    -keystore ${draft} -storetype PKCS12 -storepass ${password}`;
  try {
    await link(draft, keystore);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    // If another run got there first, its key is as good.
    if (!(await isSound())) await rename(draft, keystore);
  } finally {
    await rm(draft, { force: true });
  }
  return keystore;
}
