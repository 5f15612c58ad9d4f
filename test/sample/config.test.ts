import assert from 'node:assert/strict';
import { ruleNames, levelOf } from '../../harness/trace/findings.js';
import { optionsOf } from '../../harness/wdio/config.js';
import { config } from '../specs/wdio.conf.js';

describe("the sample suite's config", () => {
  it('lets no rule merely warn', () => {
    const { findings } = optionsOf(config);
    assert.deepEqual(
      ruleNames.filter((rule) => levelOf(rule, findings) !== 'fail'),
      [],
    );
  });
});
