// The WebdriverIO config of `backcourt audit --spec`. The audit prints its own results, so there is no reporter.
import { join } from 'node:path';
import { config as usual } from '../wdio/default.conf.js';

export const config: WebdriverIO.Config = {
  ...usual,
  reporters: [],
  mochaOpts: { timeout: 0, require: [join(import.meta.dirname, 'spec-hooks.js')] },
};
