import { releases } from './checkout.js';
import { adminFacts, assertKept, commandLineFacts, exportFacts, runForJson, schemaFacts } from './facts.js';

for (const release of releases) {
  describe(`the surface of release ${release.name}`, function () {
    this.timeout(120_000);
    const released = release.read('surface.json');

    it('keeps its exports', async () => assertKept(released.exports, await exportFacts()));

    it('keeps its commands, arguments and flags', async () =>
      assertKept(released.commandLine, await commandLineFacts()));

    it('keeps its admin routes, and the fields of their answers', async () => {
      assertKept(released.admin, await adminFacts(release));
    });

    it('keeps the schema of fixtures, at its path', () => assertKept(released.schema, schemaFacts()));

    it('keeps the fields of check --json', async () => {
      assertKept(released.check, (await runForJson(release, 'check')).facts);
    });
  });
}
