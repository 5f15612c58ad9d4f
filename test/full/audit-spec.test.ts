import assert from 'node:assert/strict';
import { sample } from '../../harness/devices/paths.js';
import { Project } from '../adb/support/cli.js';

const journey = `import { app } from 'backcourt/wdio';

describe('cheering', () => {
  beforeEach(() => app.launch({ extras: { bug: 'write-retried' } }));

  it('sends a cheer', async () => {
    await $('android=new UiSelector().textMatches("(?i)cheer")').click();
    await expect(app).toHaveDelivered('POST /posts/:id/cheers');
  });
});
`;

describe('backcourt audit --spec', function () {
  this.timeout(600_000);

  it('repeats a test under each fault, and writes a spec that fails for the bug', async () => {
    const project = new Project({ 'cheer.spec.ts': journey });
    const fixtures = ['--fixtures', sample.fixtures];
    const scope = ['--route', 'POST /posts/:id/cheers', '--fault', 'timeout,500,offline-warm'];
    const spec = ['--spec', 'cheer.spec.ts', '--write-specs', 'found'];
    const audit = await project.backcourt('audit', sample.apk, ...fixtures, ...scope, ...spec).ended;
    assert.equal(audit.code, 1, audit.output);
    assert.deepEqual(audit.output.match(/(?<=Wrote found.)\w+-\w+-\w+/g), ['write-retried-timeout']);

    const rerun = await project.backcourt('test', 'found', '--app', sample.apk, ...fixtures).ended;
    assert.equal(rerun.code, 1, rerun.output);
    assert.match(rerun.output, /not\.toHaveFinding\('write-retried'\)/);
  });
});
