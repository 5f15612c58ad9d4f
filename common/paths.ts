import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(import.meta.url);

/** Found by the package's own name, so that it is right from the sources and from dist/ alike. */
export const packageRoot = dirname(require.resolve('backcourt/package.json'));

export const { version } = require('backcourt/package.json') as { version: string };

/** For a file that another process or a loader is told of, which must be the built one. */
export const built = (path: string): string => join(packageRoot, 'dist', path);

export const androidDist = built('android');

export const sample = {
  apk: join(androidDist, 'sample.apk'),
  fixtures: join(packageRoot, 'fixtures'),
  specs: join(packageRoot, 'test', 'specs'),
  config: join(packageRoot, 'test', 'specs', 'wdio.conf.js'),
};
