// The WebdriverIO config of `backcourt audit --spec`. The audit prints its own results, so there is no reporter.
import { config as usual } from '../../wdio/default.conf.js';
import { auditEachTest, noTimeoutMs } from './spec-worker.js';

export const config: WebdriverIO.Config = {
  ...usual,
  reporters: [],
  // Mocha takes a function here too, though WebdriverIO's types do not say so.
  mochaOpts: { timeout: noTimeoutMs, ui: auditEachTest as unknown as 'bdd' },
};
