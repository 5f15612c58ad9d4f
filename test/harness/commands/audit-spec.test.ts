import assert from 'node:assert/strict';
import { sample } from '../../../common/paths.js';
import { Project } from '../../support/cli.js';

const journey = `import { app } from 'backcourt/wdio';

describe('cheering', () => {
  beforeEach(() => app.launch({ extras: process.env.FIXED ? {} : { bug: 'write-retried' } }));

  it('sends a cheer', async () => {
    await $('~Cheer').click();
    await expect(app).toHaveDelivered('POST /posts/:id/cheers');
  });
});
`;

describe('backcourt audit --spec', function () {
  this.timeout(600_000);

  it('repeats a test under each fault, and writes a spec that fails until the bug is fixed', async () => {
    const env = { FIXED: '' };
    const project = new Project({ 'cheer.spec.ts': journey }, env);
    const fixtures = ['--fixtures', sample.fixtures];
    const scope = ['--route', 'POST /posts/:id/cheers', '--fault', 'timeout,offline-warm'];
    const spec = ['--spec', 'cheer.spec.ts', '--write-specs', 'found'];
    const audit = await project.backcourt('audit', sample.apk, ...fixtures, ...scope, ...spec).ended;
    assert.equal(audit.code, 1, audit.output);
    assert.deepEqual(audit.output.match(/(?<=Wrote found.)\w+-\w+-\w+/g), ['write-retried-timeout']);

    const rerun = () => project.backcourt('test', 'found', '--app', sample.apk, ...fixtures).ended;
    const withBug = await rerun();
    assert.equal(withBug.code, 1, withBug.output);
    assert.match(withBug.output, /not\.toHaveFinding\('write-retried'\)/);

    env.FIXED = 'yes';
    const fixed = await rerun();
    assert.equal(fixed.code, 0, fixed.output);
    assert.match(fixed.output, /\b1 passing/);
  });
});
