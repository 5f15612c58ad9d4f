import assert from 'node:assert/strict';
import { answersOf } from './answers.js';
import { backcourt, releases } from './checkout.js';
import { shownOf } from './shown.js';

for (const release of releases) {
  describe(`what release ${release.name} stored`, () => {
    for (const folder of ['fixtures', 'recording']) {
      it(`in ${folder}/ passes backcourt check`, async () => {
        const { code, stdout } = await backcourt(release.folder, 'check', folder);
        assert.equal(code, 0, stdout);
      });

      it(`in ${folder}/ gives the answers that it gave then`, async () => {
        assert.deepEqual(await answersOf(release, folder), release.read('answers.json')[folder]);
      });
    }

    it('in results/ is shown by backcourt report, with each request, error, finding and suspect', async () => {
      const released = release.read('report.json');
      assert.deepEqual(within(released, await shownOf(release)), released);
    });
  });
}

/** The present value, less any field that the released one did not have. */
function within(released, present) {
  if (!(released instanceof Object && present instanceof Object)) return present;
  if (Array.isArray(present)) return present.map((item, index) => within(released[index], item));
  return Object.fromEntries(Object.keys(released).map((name) => [name, within(released[name], present[name])]));
}
