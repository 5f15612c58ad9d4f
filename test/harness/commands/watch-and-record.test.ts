import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sample } from '../../../common/paths.js';
import { startServer, toHar } from '../../../server/index.js';
import { Project } from '../../support/cli.js';

const stubs = (text) =>
  `backcourt: 1\nstubs:\n  - { request: GET /feed, reply: { json: { posts: [{ id: 1, author: a, text: ${text} }] } } }\n`;
const spec = (name) => `
  import { app } from 'backcourt/wdio';
  it('shows', async () => {
    await app.launch();
    console.log('${name} sees', await $('id=text').getText());
  });`;

describe('backcourt test --watch', () => {
  it('runs a saved spec again, all of them for a saved fixture, and outlives a broken one', async () => {
    const project = new Project({ 'a.spec.ts': spec('a'), 'b.spec.ts': spec('b'), 'stubs.yaml': stubs('first') });
    const save = (name, text) => writeFileSync(join(project.folder, name), text);
    const run = project.backcourt(
      'test',
      'a.spec.ts',
      'b.spec.ts',
      '--app',
      sample.apk,
      '--fixtures',
      'stubs.yaml',
      '--watch',
    );
    try {
      await run.prints(/b sees first[^]*Watching/);
      save('a.spec.ts', spec('edited'));
      await run.prints(/edited sees first[^]*Watching/);
      save('stubs.yaml', 'backcourt: 1\nstubs: 7\n');
      await run.prints(/stubs\.yaml:2:[^]*Watching/);
      save('stubs.yaml', stubs('second'));
      await run.prints(/edited sees second[^]*b sees second/);
    } finally {
      run.child.kill('SIGINT');
    }
    assert.equal((await run.ended).output.match(/b sees first/g).length, 1);
  }).timeout(300_000);

  it('points to the config when an edit of it keeps a worker from starting', async () => {
    const config = `
      import { withBackcourt } from 'backcourt/wdio';
      export const config = withBackcourt({ specs: ['./a.spec.ts'], backcourt: { app: ${JSON.stringify(sample.apk)} } });`;
    const project = new Project({ 'wdio.conf.mjs': config, 'a.spec.ts': `it('passes', () => {});` });
    const run = project.backcourt('test', '--watch');
    try {
      await run.prints(/1 passed[^]*Watching/);
      writeFileSync(join(project.folder, 'wdio.conf.mjs'), `${config} oops(`);
      await run.prints(/Tests: 1 failed[^]*Watching/);
    } finally {
      run.child.kill('SIGINT');
    }
    assert.match((await run.ended).output, /The worker for a\.spec\.ts ended before it began\. .*config/);
  }).timeout(300_000);
});

describe('backcourt doctor', () => {
  it('proves the path from the app to the mock', async () => {
    const { code, output } = await new Project().backcourt('doctor').ended;
    assert.match(output, /ok +App to mock +dev\.backcourt\.sample started, and 1 request reached the mock/);
    assert.equal(code, 0);
  }).timeout(300_000);
});

describe('backcourt record --app', () => {
  it('records what the app asks for, and trace replays that and a HAR file alike', async () => {
    const upstream = await startServer({ fixtures: [sample.fixtures] });
    const project = new Project();
    try {
      const { output } = await project.backcourt('record', `api.example.test=${upstream.url()}`, '--app', sample.apk)
        .ended;
      assert.match(output, /Recorded 4 requests as 4 stubs/);
      const har = JSON.stringify(toHar(upstream.journal.entries())).replaceAll(
        upstream.url(),
        'https://api.example.test',
      );
      writeFileSync(join(project.folder, 'session.har'), har);
    } finally {
      await upstream.stop();
    }
    for (const fixtures of ['fixtures', 'session.har']) {
      const { output } = await project.backcourt('trace', sample.apk, '--fixtures', fixtures).ended;
      assert.match(output, /The clay courts are rolled[^]*4 requests, 0 findings/);
    }
  }).timeout(300_000);
});
