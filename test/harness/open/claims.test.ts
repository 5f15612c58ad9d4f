import assert from 'node:assert/strict';
import { requestOffers } from '../../../harness/open/claims.js';
import { Redactor } from '../../../server/record/redactor.js';
import { Story } from '../../support/story.js';

function offers(story: Story, number: number) {
  const { ofApp, others } = requestOffers(number, story.timeline(), {}, new Redactor());
  return [...ofApp, ...others].map(({ source }) => source.replace(/^await expect|;$|api.example.test/g, ''));
}
function fetched(...routes: string[]) {
  const story = new Story();
  for (const route of routes) story.request(route).cache('miss').fetch().deliver();
  return story;
}

describe('the claims that are offered for a request', () => {
  it('begin with its retries', () => {
    const story = new Story();
    story
      .request('GET /a')
      .cache('miss')
      .fetch({ status: 503 })
      .retry('server')
      .fetch({ status: 503 })
      .retry('server')
      .fetch()
      .deliver();
    assert.deepEqual(offers(story, 1), [
      "(app).toHaveRetried('GET /a', { times: 2, reason: 'server' })",
      "(app).toHaveDelivered('GET /a', { status: 200 })",
      "(app).toHaveFetched('GET /a')",
      "(backend).toHaveReceived('GET /a', { times: 3 })",
    ]);
  });

  it('are none that a later request would be judged by', () => {
    assert.deepEqual(offers(fetched('GET /a', 'GET /a'), 1), ["(backend).toHaveReceived('GET /a', { times: 2 })"]);
  });

  it('tell pages apart, with no secret', () => {
    const [first, , last] = offers(fetched('GET /a?page=1&token=abc', 'GET /a?page=2&token=abc'), 1);
    assert.equal(first, "(app).toHaveDelivered('GET /a?page=1', { status: 200 })");
    assert.equal(last, "(backend).toHaveReceived('GET /a?page=1', { times: 1 })");
  });

  it('keep the id in a path', () => {
    const route = 'GET /stations/123e4567-e89b-12d3-a456-426614174000';
    assert.equal(offers(fetched(route), 1)[1], `(app).toHaveFetched('${route}')`);
  });

  it("are the server's alone where no route can name it", () => {
    assert.deepEqual(offers(fetched('GET https://https//b?p=1', 'GET https://https//b?p=2'), 1), [
      "(backend).toHaveReceived({ method: 'GET', host: 'https', path: { equals: '//b' }, query: { p: '1' } }, { times: 1 })",
    ]);
  });
});
