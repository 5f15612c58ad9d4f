import assert from 'node:assert/strict';
import { join } from 'node:path';
import { packageRoot } from '../../../common/paths.js';
import { textsOf, visibleViews } from '../../../harness/journey/screen.js';
import { findFindings } from '../../../harness/trace/findings.js';
import { buildAndroid } from '../../../scripts/lib/android.js';
import { compileRoute } from '../../../server/match/route.js';
import { appSession } from '../../support/app-session.js';

const book = { title: 'Dune', author: 'Herbert', pages: 412 };
const renamed = /was sent title, author, pages, but the fields of its model \S+ are named a, b, c, so none/;
const stripped = /^No request was made for \S+ \(book\), whose generic type was stripped: /;

function onBuild(suffix: string) {
  const app = appSession(async () => {
    await buildAndroid(['test-apps/minified-models']);
    return join(packageRoot, 'android-app/test-apps/minified-models/target', `minified-models-app${suffix}.apk`);
  });
  return async (call: string, json: unknown = book, extras = {}) => {
    const { session } = app;
    session.server.stub('GET /book', { json });
    await session.launch({ extras: { call, ...extras } });
    const timeline = session.timeline();
    assert.doesNotMatch(JSON.stringify(timeline.events), /Dune/);
    const findings = findFindings(timeline, {}, compileRoute);
    assert.deepEqual(
      findings.filter(({ rule }) => rule !== 'minified-model'),
      [],
    );
    return { shown: textsOf(await visibleViews(session))[0], found: findings.map(({ message }) => message) };
  };
}

describe('minified-model, in a build by R8', function () {
  this.timeout(300_000);
  const ask = onBuild('-r8');

  const bugs = {
    'a Call that lost its type': [['call'], 'caught java.lang.IllegalArgumentException', stripped],
    'a suspend function that lost its type': [['suspending'], 'caught java.lang.ClassCastException', stripped],
    'renamed fields under Gson': [['renamed'], 'title null', renamed],
    'renamed fields under Moshi': [['renamed', book, { moshi: true }], 'title null', renamed],
    'renamed fields in a list': [['list', [book]], '[title null]', renamed],
    'renamed fields within a kept model': [
      ['nested', { items: [book] }],
      'title null',
      /pages in items, but the fields/,
    ],
    'removed fields': [['emptied'], 'title null', /has no fields left/],
  };
  for (const [name, [args, screen, message]] of Object.entries(bugs)) {
    it(`reports ${name}`, async () => {
      const { shown, found } = await ask(...args);
      assert.deepEqual([shown, found.length], [screen, 1]);
      assert.match(found[0], message);
    });
  }

  const sound = {
    'a kept model': [['kept'], 'title Dune'],
    'a kept model that is sent other keys': [['kept', { other: 1 }], 'title null'],
    'an annotated model': [['annotated'], 'title Dune'],
    'an annotated model that is sent other keys': [['annotated', { other: 1 }], 'title null'],
    "a model's own adapter that is sent other keys": [['adapted', { other: 1 }], 'title null'],
    'an empty reply': [['renamed', {}], 'title null'],
    'keys that really are short': [['point', { x: 0, y: 0 }], 'point 0 0'],
    'short names that are sent other keys': [['point'], 'point 0 0'],
    'a type that the programmer left raw': [['raw'], 'caught java.lang.IllegalArgumentException'],
  };
  for (const [name, [args, shown]] of Object.entries(sound))
    it(`is quiet about ${name}`, async () => assert.deepEqual(await ask(...args), { shown, found: [] }));

  it("leaves the app its proxy's own handler", async () => {
    assert.doesNotMatch((await ask('handler')).shown!, /backcourt|caught/);
  });
});

describe('minified-model, in the same app as it is written', function () {
  this.timeout(300_000);
  const ask = onBuild('');

  for (const [call, shown] of Object.entries({ call: 'GET', renamed: 'title Dune', emptied: 'title Dune' }))
    it(`is quiet about ${call}`, async () => assert.deepEqual(await ask(call), { shown, found: [] }));
});
