import assert from 'node:assert/strict';
import { Project } from '../../support/cli.js';
import { pay, viewer } from '../../support/graphql.js';
import { okHttpApp } from '../../support/test-apps.js';

const fixture = `backcourt: 1
stubs:
  - { request: { graphql: Viewer }, reply: { json: { data: { viewer: { name: Ada } } } } }
  - { request: { graphql: Pay }, reply: { json: { data: { pay: true } } } }
`;

const order = (query: string) => JSON.stringify({ route: 'POST /graphql', body: JSON.stringify({ query }) });

describe('an audit of an app that sends GraphQL through OkHttp', function () {
  this.timeout(600_000);

  it('tries each operation, finds that only the mutation must not be repeated, and writes a spec that shows it', async () => {
    const apk = await okHttpApp('4');
    const project = new Project({ 'api.yaml': fixture });
    const { code, output } = await project.backcourt(
      ...['audit', apk, '--fixtures', 'api.yaml', '--fault', 'close,graphql-errors', '--write-specs', 'found'],
      ...['--extra', `order=${order(viewer)}`],
      ...['--type', `Order=${order(pay)}`, '--tap', 'Send'],
    ).ended;
    assert.equal(code, 1, output);
    assert.match(output, /^POST \/graphql \(Viewer\) +ok +ok\nPOST \/graphql \(Pay\) +#1 +ok$/m);
    assert.match(output, /^#1 \[silent-resend\] POST \S+ \(Pay\) under close/m);

    const rerun = await project.backcourt('test', 'found', '--app', apk, '--fixtures', 'api.yaml').ended;
    assert.equal(rerun.code, 1, rerun.output);
    assert.match(rerun.output, /\[silent-resend\] POST \S+ \(Pay\) arrived 2 times/);
  });
});
