import assert from 'node:assert/strict';
import { claimsOf } from '../../../harness/commands/init/first-spec.js';
import { newRedactor } from '../../../server/record/index.js';
import { told } from '../../support/story.js';

const okhttp = { client: 'okhttp', gives: ['attempts', 'bodies'] };

async function appClaims(url: string, ...statuses: number[]) {
  const runs = statuses.map((status) => ({
    views: [],
    done: [],
    timeline: told((s) =>
      s
        .request(`GET ${url}`, okhttp)
        .fetch({ status })
        .event('deliver', { status })
        .event('finish', { cancelled: false }),
    ),
  }));
  return claimsOf(runs, await newRedactor()).filter((claim) => claim.includes('expect(app)'));
}

describe("the first spec's claims on the app", () => {
  it('are the strongest that both runs bear out', async () => {
    const url = 'https://a.test/b';
    assert.deepEqual(await appClaims(url, 200, 200), ["await expect(app).toHaveDelivered('GET a.test/b');"]);
    assert.deepEqual(await appClaims(url, 200, 404), ["await expect(app).toHaveFetched('GET a.test/b');"]);
  });

  it('name only what a route can', async () => {
    assert.deepEqual(await appClaims('https://api/b', 200, 200), ["await expect(app).toHaveDelivered('GET /b');"]);
    assert.deepEqual(await appClaims('https://https//a.test//b', 200, 200), []);
  });
});
