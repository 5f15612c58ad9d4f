import assert from 'node:assert/strict';
import { findFindings, runRules } from '../../../harness/trace/findings.js';
import { compileRoute } from '../../../server/match/route.js';
import { told } from '../../support/story.js';
import { okhttp } from './okhttp-story.js';

const find = (tell) => findFindings(told(tell), {}, compileRoute).map(({ rule, message }) => `${rule}: ${message}`);

function blank(json: unknown, model = {}, route = 'GET /book') {
  const event = { model: 'c1', renamed: true, fields: ['a', 'b'], path: [], ...model };
  return find((s) =>
    okhttp(s, route)
      .fetch({ reply: JSON.stringify(json) })
      .reply()
      .parse()
      .event('blank-model', event),
  );
}

describe('minified-model', () => {
  it('names the keys that a blank model was sent, and no value', () => {
    assert.deepEqual(blank({ top_books: [{ title: 'Secret', note: null }] }, { path: ['topBooks'] }), [
      'minified-model: GET https://api.example.test/book was sent title in topBooks, but the fields of its model c1 are named a, b, so none was filled.',
    ]);
  });

  it('is quiet where the reply had nothing for the model, or has those short keys', () => {
    for (const json of [{}, [], { title: null }, { a: 0, title: 'T' }, 'text']) assert.deepEqual(blank(json), []);
    assert.deepEqual(blank({ title: 'T' }, { path: ['author'] }), []);
  });

  it("takes short names in a class that has kept its own for a minifier's only if they begin at a", () => {
    assert.deepEqual(blank({ title: 'T' }, { model: 'app.Point', renamed: false, fields: ['x', 'y'] }), []);
    assert.equal(blank({ title: 'T' }, { model: 'app.Book', renamed: false }).length, 1);
  });

  it('reports a model with no fields only where the app must have wanted them', () => {
    const json = { meta: { page: 1 } };
    assert.match(blank(json, { fields: [] })[0], /its model c1 has no fields left/);
    assert.deepEqual(blank(json, { fields: [] }, 'POST /book'), []);
    assert.deepEqual(blank(json, { fields: [], path: ['meta'] }), []);
    assert.deepEqual(blank(json, { fields: [], model: 'app.EmptyReply', renamed: false }), []);
  });

  it("tells a model that R8 made abstract from the programmer's", () => {
    const failing = (name) => {
      const detail = `Abstract classes can't be instantiated! Register an InstanceCreator. Class name: ${name}`;
      return find((s) =>
        okhttp(s.event('short-model', { model: 'x2.b' }), 'GET /book')
          .fetch()
          .reply()
          .parse({ error: 'ParseError', detail }),
      );
    };
    assert.match(failing('x2.b')[0], /its model x2\.b was made abstract/);
    assert.deepEqual(failing('app.Shape'), []);
  });

  it("does not judge JSON that went to the app's own parser, once it binds a model with short names", () => {
    const gaps = (tell) => runRules(told(tell), {}, compileRoute).notJudged.map(({ rule }) => rule);
    const fetch = (s) => okhttp(s, 'GET /book').fetch({ reply: '{"title":"T"}' }).reply();
    assert.deepEqual(gaps(fetch), []);
    assert.deepEqual(
      gaps((s) => fetch(s.event('short-model', { model: 'a' }))),
      ['minified-model'],
    );
    assert.deepEqual(
      gaps((s) => fetch(s.event('short-model', { model: 'a' })).parse()),
      [],
    );
  });
});
