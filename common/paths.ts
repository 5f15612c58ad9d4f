import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** Found by the package's own name, so that it is right from the sources and from dist/ alike. */
export const packageRoot = dirname(createRequire(import.meta.url).resolve('backcourt/package.json'));

export const androidDist = join(packageRoot, 'dist', 'android');

export const sample = {
  apk: join(androidDist, 'sample.apk'),
  fixtures: join(packageRoot, 'fixtures'),
  specs: join(packageRoot, 'test', 'specs'),
};
