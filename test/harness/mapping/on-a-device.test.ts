import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Project } from '../../support/cli.js';
import { okHttpApp } from '../../support/test-apps.js';

const spec = `
import { app, backend } from 'backcourt/wdio';

it('names an exception', async () => {
  await backend.stub('GET /a', { text: '{ not JSON' });
  await app.launch({ extras: { order: JSON.stringify({ route: 'GET /a', retrofit: true }) } });
  await expect(app).toHaveFailed('GET /a', { error: 'MalformedJsonException', wait: 0 });
});

it('crashes', () => app.launch({ extras: { interceptor: 'throw-unchecked', order: 'GET /a' } }));
`;
const frame = /at okhttp3\.internal\.http\.RealInterceptorChain\.proceed\(RealInterceptorChain\.kt:109\)/;

describe('--mapping, with an R8 build', function () {
  this.timeout(900_000);
  let apk: string, mapping: string;
  before(async () => {
    apk = await okHttpApp('4', 'r8');
    mapping = join(dirname(apk), 'mapping.txt');
  });

  const savedIn = (project: Project) => project.junit().map(({ failure }) => failure);

  it('gives matchers and failures the names of the source', async () => {
    const project = new Project({ 'a.spec.ts': spec });
    const { output } = await project.backcourt('test', 'a.spec.ts', '--app', apk, '--mapping', mapping).ended;
    const [named, crashed] = savedIn(project);
    assert.equal(named, undefined, output);
    assert.match(crashed, /crashed/);
    assert.match(output, frame);
  });

  it('gives them to the report of a run that had none, and refuses that of another build', async () => {
    const project = new Project({ 'a.spec.ts': spec });
    const { output } = await project.backcourt('test', 'a.spec.ts', '--app', apk).ended;
    assert.doesNotMatch(output, frame);
    assert.match(savedIn(project)[0], /"MalformedJsonException" is unknown/);

    const summary = join(project.folder, 'summary.md');
    const reporter = new Project({}, { GITHUB_STEP_SUMMARY: summary });
    await reporter.backcourt('report', join(project.folder, 'backcourt-results'), '--mapping', mapping).ended;
    assert.match(readFileSync(summary, 'utf8'), frame);

    const other = fileURLToPath(new URL('mapping.txt', import.meta.url));
    for (const command of [['report'], ['trace', apk]]) {
      const refused = await project.backcourt(...command, '--mapping', other).ended;
      assert.equal(refused.code, 2, refused.output);
      assert.match(refused.output, /mapping of another build/);
    }
  });
});
