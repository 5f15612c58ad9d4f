// The sample suite, last test first: backcourt test --config test/sample/reversed.conf.ts
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { withBackcourt } from 'backcourt/wdio';
import { ruleNames } from '../../harness/trace/findings.js';

const folder = join(import.meta.dirname, '../specs');
const files = readdirSync(folder).filter((name) => name.endsWith('.spec.ts'));

export const config = withBackcourt({
  backcourt: {
    app: '../../dist/android/sample.apk',
    fixtures: '../../fixtures',
    findings: { rules: Object.fromEntries(ruleNames.map((rule) => [rule, 'fail'])) },
  },
  // One group, so that a single worker runs them all and whatever a test leaves behind meets the next.
  specs: [files.sort().map((name) => join(folder, name))],
  mochaOpts: { require: [join(import.meta.dirname, 'reverse-order.ts')] },
});
