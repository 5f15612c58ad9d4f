import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { allAsks, mappings, rootFiles } from '../server/formats/wiremock-cases.js';
import { ask, essence } from '../server/formats/client.js';
import { cleanUpAfterEach, folderWith, onCleanUp, serve } from '../server/support.js';
import { runClient, startWireMock } from './support/wiremock.js';

describe('beside the real WireMock', function () {
  this.timeout(300_000);
  cleanUpAfterEach();

  async function both(files: Record<string, string>) {
    const real = await startWireMock(folderWith(files));
    onCleanUp(real.stop);
    return { real, ours: await serve({ fixtures: [folderWith(files)], admin: true }) };
  }

  it('gives the same answers to matching and nearly matching requests', async () => {
    const { real, ours } = await both(rootFiles);
    const differences = [];
    for (const request of allAsks) {
      const [expected, actual] = [essence(await ask(real.port, request)), essence(await ask(ours.port, request))];
      if (JSON.stringify(expected) !== JSON.stringify(actual)) differences.push({ request, expected, actual });
    }
    assert.deepEqual(differences, []);
  });

  it("shows WireMock's own Java client the same through the admin routes", async () => {
    // WireMock can remove a mapping only if it has a file to itself.
    const files = mappings.slice(-6).map((mapping, index) => [`mappings/${index}.json`, JSON.stringify(mapping)]);
    const { real, ours } = await both({ ...Object.fromEntries(files), '__files/hello.txt': 'hello' });
    const source = fileURLToPath(new URL('./support/WireMockClient.java', import.meta.url));
    const [, expected, actual] = (await runClient(source, String(real.port), String(ours.port))).split('== server');
    assert.match(expected, /newest wins: newer[^]*a failed verify: VerificationException[^]*an invalid stub: 422/);
    assert.equal(actual, expected);
  });
});
