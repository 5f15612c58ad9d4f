// The WebdriverIO config of `backcourt audit --spec`. The audit prints its own results, so there is no reporter.
import { join } from 'node:path';
import { config as usual } from '../../wdio/default.conf.js';
import { noTimeoutMs } from './with-spec.js';

export const config: WebdriverIO.Config = {
  ...usual,
  reporters: [],
  mochaOpts: { timeout: noTimeoutMs, require: [join(import.meta.dirname, 'spec-hooks.js')] },
};
