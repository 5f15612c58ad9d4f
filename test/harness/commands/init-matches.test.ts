import assert from 'node:assert/strict';
import { redactedMatch } from '../../../harness/journey/match.js';
import { describeMatch } from '../../../server/match/route.js';
import { newRedactor } from '../../../server/record/index.js';

const matchOf = async (path: string) =>
  redactedMatch({ method: 'GET', url: `https://api.example.test${path}` }, await newRedactor()).match;

describe('the match that init writes for a request', () => {
  it('has a parameter for an id that each install makes up', async () => {
    const anonymous = `/users/%24Anonymous%3A${'0a'.repeat(16)}/offers`;
    assert.equal(await matchOf(anonymous), 'GET api.example.test/users/:id2/offers');
    assert.equal(await matchOf('/d/123e4567-e89b-12d3-a456-426614174000'), 'GET api.example.test/d/:id2');
    assert.equal(await matchOf('/courts/25'), 'GET api.example.test/courts/25');
  });

  it('reads as a route where its path has to be matched as sent', async () => {
    assert.equal(describeMatch(await matchOf('/a%20b')), 'GET api.example.test/a%20b');
  });
});
