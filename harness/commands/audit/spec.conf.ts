// The WebdriverIO config of `backcourt audit --spec`. The audit prints its own results, so there is no reporter.
import { auditMark } from '../../wdio/config.js';
import { config as usual } from '../../wdio/default.conf.js';
import { noTimeoutMs } from '../../wdio/runner/time-limit.js';
import { auditEachTest } from './spec-worker.js';

export const config: WebdriverIO.Config = {
  ...usual,
  ...auditMark,
  reporters: [],
  mochaOpts: { timeout: noTimeoutMs, ui: auditEachTest },
};
