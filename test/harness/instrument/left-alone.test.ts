import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildApps, clients, entryOf, repack } from '../../support/app-variants.js';
import { Project } from '../../support/cli.js';

describe('an OkHttp that cannot be hooked for certain', function () {
  this.timeout(300_000);
  before(buildApps);

  it('is left alone, reported with the reason, and still seen by the server', async () => {
    // A protector may encrypt a text. This change keeps the order of the dex file's table.
    const libraries = await entryOf(clients, 'classes2.dex');
    libraries.write('Request{methoe=', libraries.indexOf('Request{method='));
    const project = new Project({ 'f.yaml': 'backcourt: 1\nstubs: [{ request: GET /greeting, reply: { text: Hi } }]' });
    writeFileSync(join(project.folder, 'app.apk'), await repack(clients, { 'classes2.dex': libraries }));
    const extras = ['--extra', 'via=okhttp', '--extra', 'url=https://api.example.test/greeting'];

    const traced = await project.backcourt('trace', 'app.apk', '--fixtures', 'f.yaml', ...extras).ended;
    assert.equal(traced.code, 0, traced.output);
    const reason = /only the server sees the calls of OkHttp \(okhttp3\.\S+\), because the class of a request was not/;
    assert.match(traced.output, reason);
    assert.match(traced.output, /greeting: seen by the server only, answered, 200/);

    // The woven copy remembers what was found, since its code no longer has the shapes.
    await project.backcourt('instrument', 'app.apk', '--out', 'woven.apk').ended;
    assert.match((await project.backcourt('instrument', 'woven.apk').ended).output, reason);
  });
});
