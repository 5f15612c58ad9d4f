import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../../common/paths.js';
import { startServer } from '../../../server/index.js';
import { buildApps, clients, oldVolley } from '../../support/app-variants.js';
import { Project } from '../../support/cli.js';
import { testApp } from '../../support/test-apps.js';

const read = (project: Project, name: string) => readFileSync(join(project.folder, name), 'utf8');

async function succeeds(project: Project, ...args: string[]) {
  const { code, output } = await project.backcourt(...args).ended;
  assert.equal(code, 0, output);
  return output;
}

describe('backcourt init', function () {
  this.timeout(600_000);
  before(buildApps);

  it('makes up a reply, puts the steps in the spec, and leaves an existing project as it is', async () => {
    const manifest = '{\n\t"scripts": {\n\t\t"test": "jest"\n\t}\n}\n';
    const project = new Project({ 'package.json': manifest, 'wdio.conf.ts': '// Not ours.\n' });
    const output = await succeeds(project, 'init', oldVolley, '--tap', 'Fetch');
    assert.match(output, /1 reply is made up[^]*Next: npm run test:network/);
    assert.equal(read(project, 'wdio.conf.ts'), '// Not ours.\n');
    assert.match(read(project, 'test/specs/launch.spec.ts'), /\$\('~Fetch'\)\.click[^]*toHaveDelivered/);

    const { scripts } = JSON.parse(read(project, 'package.json'));
    assert.equal(scripts.test, 'jest');
    await succeeds(project, ...scripts['test:network'].split(' ').slice(1));
  });

  it('claims nothing about the network when it saw no request, and says how to wait for one', async () => {
    const project = new Project();
    assert.match(await succeeds(project, 'init', oldVolley), /0 requests\. .*--run-for 5s/);
    assert.doesNotMatch(read(project, 'test/specs/launch.spec.ts'), /expect\(backend\)/);
  });

  it('copies the replies of --fixtures, for traffic beside Volley too', async () => {
    const given = 'backcourt: 1\nstubs:\n  - { request: GET /greeting, reply: { text: Given } }\n';
    const project = new Project({ 'given.yaml': given });
    await succeeds(project, 'init', clients, '--fixtures', 'given.yaml');
    assert.match(read(project, 'test/specs/launch.spec.ts'), /toHaveReceived[^]*Given/);
    await succeeds(project, 'test');
  });

  it('writes a spec for Compose that passes, and that fails once a reply has changed', async () => {
    const courts = Array.from({ length: 30 }, (_, id) => ({ id, name: `Court ${id}` }));
    const stubs = [
      { request: 'GET /courts', reply: { json: courts } },
      { request: 'GET /courts/25', reply: { json: { name: 'Far', review: '"Windy", they say' } } },
    ];
    const project = new Project({ 'given.json': JSON.stringify({ backcourt: 1, stubs }) });
    await succeeds(project, 'init', await testApp('current-r8'), '--fixtures', 'given.json', '--tap', 'court_25');
    assert.match(
      read(project, 'test/specs/launch.spec.ts'),
      /UiScrollable[^]*resourceId\("title"\).*toHaveText\('Far'\)/,
    );
    await succeeds(project, 'test');

    writeFileSync(
      join(project.folder, 'fixtures/app.yaml'),
      read(project, 'fixtures/app.yaml').replace('Windy', 'Calm'),
    );
    const { code, output } = await project.backcourt('test').ended;
    assert.equal(code, 1, output);
    assert.match(output, /Windy.* to be displayed/);
  });

  it('writes no secret that the app was given, or that it put in a path', async () => {
    const jwt = `eyJhbGciOiJub25lIn0.${Buffer.from('{"sub":"ann"}').toString('base64url')}.c2lnbmVk`;
    const project = new Project();
    const extras = ['--extra', `baseUrl=https://api.example.test/${jwt}`, '--extra', 'password=hunter-22'];
    await succeeds(project, 'init', join(packageRoot, 'dist/android/sample.apk'), ...extras);
    const written = read(project, 'test/specs/launch.spec.ts') + read(project, 'fixtures/starter.yaml');
    assert.match(written, /toHaveReceived\('GET api\.example\.test\/:secret1\//);
    assert.ok(!written.includes(jwt) && !written.includes('hunter'), written);
    await succeeds(project, 'test');
  });

  it('records a reply, and passes once the upstream is gone', async () => {
    const project = new Project();
    const upstream = await startServer();
    try {
      upstream.stub('GET /greeting', { text: 'Recorded' });
      await succeeds(
        project,
        'init',
        clients,
        '--extra',
        'via=volley',
        '--record',
        `api.example.test=${upstream.url()}`,
      );
      assert.equal(upstream.journal.entries().length, 1);
    } finally {
      await upstream.stop();
    }
    assert.ok(!readdirSync(join(project.folder, 'fixtures')).includes('starter.yaml'));
    assert.match(read(project, 'test/specs/launch.spec.ts'), /toHaveDelivered[^]*Recorded/);
    await succeeds(project, 'test');
  });
});
