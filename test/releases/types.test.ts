import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { releases } from './checkout.js';
import { typeBreaks } from './type-breaks.js';
import { readTypes, type Types } from './types.js';

describe('the declared types', function () {
  this.timeout(300_000);
  let present: Awaited<ReturnType<typeof readTypes>>;
  before(async () => (present = await readTypes(releases)));

  for (const release of releases) {
    const released: Types = release.read('types.json');

    it(`keep every member that they had in release ${release.name}`, () => {
      const breaks = typeBreaks(released, present.types);
      assert.ok(breaks.length === 0, breaks.join('\n'));
    });

    it(`accept the program of release ${release.name}`, () => assert.equal(present.errors[release.name], ''));

    it(`of release ${release.name} name no matcher, option or rule that its program leaves out`, () => {
      const read = (file: string) => readFileSync(release.path('program', file), 'utf8');
      const fieldsOf = (type: Types['values'][string]) =>
        type.flatMap((member) => Object.entries(released.shapes[member]?.fields ?? {}));
      const lines = read('surface.spec.ts').split('\n');
      const unused = fieldsOf(released.values.matchers).flatMap(([matcher, [shape]]) => {
        const uses = lines.filter((line) => line.includes(`.${matcher}(`)).join();
        const options = fieldsOf(released.shapes[shape].calls[0].parameters.at(-1)).map(([name]) => name);
        const spelt = uses.replaceAll(/\bnow\b/g, 'wait, interval, message');
        return options.filter((name) => !new RegExp(`\\b${name}\\b`).test(spelt)).map((name) => `${matcher} ${name}`);
      });
      const rules = released.types['backcourt/wdio RuleName'].map((literal) => JSON.parse(String(literal)));
      assert.deepEqual([...unused, ...rules.filter((rule) => !read('wdio.conf.ts').includes(rule))], []);
    });
  }
});
