import assert from 'node:assert/strict';
import { Project } from '../../support/cli.js';
import { okHttpApp } from '../../support/test-apps.js';

const fixture = `backcourt: 1
stubs:
  - { request: GET /court, reply: { json: { name: Centre } } }
  - { request: GET /old, reply: { status: 302, headers: { Location: /court } } }
  - { request: POST /session, reply: { text: renewed } }
`;

describe('an audit of an app on OkHttp', function () {
  this.timeout(600_000);
  let apk: string;
  before(async () => (apk = await okHttpApp('4', 'r8')));

  const withFixture = () => new Project({ 'courts.yaml': fixture, 'known.json': '{ "v": 1, "accepted": [] }' });
  const audit = (project: Project, order: object, ...flags: string[]) =>
    project.backcourt('audit', apk, '--fixtures', 'courts.yaml', '--extra', `order=${JSON.stringify(order)}`, ...flags)
      .ended;
  const fiveCalls = (scenario: string) => ({
    route: 'GET /court',
    headers: { Authorization: 'Bearer its-own' },
    times: 5,
    scenario,
  });
  const expiry = ['--fault', 'expired-tokens', '--refresh-route', 'POST /session'];

  it('finds the refresh deadlock once the tokens expire, and writes a spec that shows it', async () => {
    const project = withFixture();
    const order = fiveCalls('refresh-on-shared-dispatcher');
    const { code, output } = await audit(
      project,
      order,
      ...expiry,
      '--baseline',
      'known.json',
      '--write-specs',
      'found',
    );
    assert.equal(code, 1, output);
    assert.match(output, /^GET \/court +#1$/m);
    assert.match(output, /^#1 \[refresh-deadlock\] GET \S+\/court under expired-tokens/m);
    assert.match(output, /1 request, 2 runs, 1 finding\./);

    const rerun = await project.backcourt('test', 'found', '--app', apk, '--fixtures', 'courts.yaml').ended;
    assert.equal(rerun.code, 1, rerun.output);
    assert.match(rerun.output, /refresh-deadlock/);
  });

  it('finds nothing where the refresh has a dispatcher of its own', async () => {
    const { code, output } = await audit(withFixture(), fiveCalls('refresh-on-own-dispatcher'), ...expiry);
    assert.equal(code, 0, output);
    assert.match(output, /^GET \/court +ok$/m);
  });

  it('tries the place that a call is redirected to, and refuses to expire tokens where there are none', async () => {
    const { output } = await audit(withFixture(), { route: 'GET /old' }, '--fault', '500,expired-tokens');
    assert.match(output, /^GET \/old +ok\nGET \/court +ok$/m);
    assert.match(output, /^Not applicable: expired-tokens/m);
    const alone = await audit(withFixture(), { route: 'GET /old' }, ...expiry);
    assert.equal(alone.code, 2, alone.output);
    assert.match(alone.output, /The fault expired-tokens is not applicable/);
  });
});
