import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { backcourt, releases } from './checkout.js';
import { assertKept, runForJson } from './facts.js';

for (const release of releases) {
  describe(`release ${release.name}, on the embedded device`, function () {
    this.timeout(600_000);
    const surface = release.read('surface.json');
    const baseline = release.read('audit-baseline.json');

    it('has a program that still passes, with every matcher, option, rule and mobile: command', async () => {
      const { code, stdout, stderr } = await backcourt(release.project(), 'test');
      assert.equal(code, 0, stdout + stderr);
      const tests = readFileSync(release.path('program', 'surface.spec.ts'), 'utf8').match(/^ +it\(/gm)!;
      assert.match(stdout, new RegExp(`\\b${tests.length} passing`));
    });

    for (const command of ['trace', 'doctor']) {
      it(`keeps the fields of ${command} --json`, async () => {
        assertKept(surface[command], (await runForJson(release, command)).facts);
      });
    }

    it('keeps the fields of audit --json, and its baseline accepts the findings', async () => {
      const { json, facts } = await runForJson(release, 'audit');
      assertKept(surface.audit, facts);
      assert.deepEqual(
        json.findings.map(({ rule, fault, accepted }) => ({ rule, fault, accepted })),
        baseline.accepted.map(({ rule, fault }) => ({ rule, fault, accepted: true })),
      );
    });

    it("has a baseline that --accept adds to, and that keeps the team's own fields", async () => {
      const project = release.project();
      const file = join(project, 'audit-baseline.json');
      const kept = baseline.accepted.slice(0, -1);
      const { rule, fault, request } = baseline.accepted.at(-1);
      assert.ok(kept.length > 0);
      writeFileSync(file, JSON.stringify({ ...baseline, accepted: kept }));

      await runForJson(release, 'audit', project, '--accept');
      const accepted = [...kept, { rule, fault, request }];
      assert.deepEqual(JSON.parse(readFileSync(file, 'utf8')), { ...baseline, accepted });
    });
  });
}
