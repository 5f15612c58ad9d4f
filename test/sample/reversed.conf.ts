// The sample suite, last test first: backcourt test --config test/sample/reversed.conf.ts
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { sample } from '../../common/paths.js';
import { config as usual } from '../specs/wdio.conf.js';

const files = readdirSync(sample.specs).filter((name) => name.endsWith('.spec.ts'));

export const config = {
  ...usual,
  // One group, so that a single worker runs them all and whatever a test leaves behind meets the next.
  specs: [files.sort().map((name) => join(sample.specs, name))],
  mochaOpts: {
    ...usual.mochaOpts,
    require: [...usual.mochaOpts.require, join(import.meta.dirname, 'reverse-order.ts')],
  },
};
