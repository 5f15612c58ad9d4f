import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sample } from '../../../common/paths.js';
import { requireNoStarter, writeStarter } from '../../../harness/commands/init/starter.js';
import { Project } from '../../support/cli.js';

const madeUp = [{ request: 'GET /feed', reply: { status: 404 } }];

describe('init, in a folder where it has made up replies before', () => {
  it('refuses to write them down as the real ones', async () => {
    const project = new Project({
      'real.yaml': 'backcourt: 1\nstubs: [{ request: GET /feed, reply: { json: [] } }]\n',
    });
    await writeStarter(join(project.folder, 'fixtures'), madeUp);
    for (const source of ['--fixtures=real.yaml', '--record=api.example.test=http://127.0.0.1:9']) {
      const { code, output } = await project.backcourt('init', sample.apk, source).ended;
      assert.equal(code, 2, output);
      assert.match(output, /fixtures\/starter\.yaml: its made-up replies would answer/);
    }
  });

  it('goes on if there were none, or if the file no longer says that they are made up', async () => {
    const { folder } = new Project();
    await writeStarter(folder, []);
    await requireNoStarter(folder);

    const second = await writeStarter(folder, madeUp);
    await assert.rejects(requireNoStarter(folder), /starter-2\.yaml/);
    writeFileSync(second, readFileSync(second, 'utf8').replace(/.*\n/, ''));
    await requireNoStarter(folder);
  });
});
