import assert from 'node:assert/strict';
import { visibleViews } from '../../../../harness/journey/screen.js';
import { stepSource } from '../../../../harness/journey/source.js';
import { appSession } from '../../../support/app-session.js';
import { testApp } from '../../../support/test-apps.js';
import { runForward } from '../../session/system/plan.js';
import { workPlans } from '../../session/system/work-plans.js';

const pixel = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNoAAAAggCBd81ytgAAAABJRU5ErkJggg==';
const centre = { id: 1, name: 'Centre', indoor: true, photo: 'https://img.courts.test/1.png' };
const park = { id: 2, name: 'Park', photo: 'https://img.courts.test/2.png' };

/** The tests that the debug build and the R8 build must both pass. */
export function testCurrentApp(suite: Mocha.Suite, build: 'current' | 'current-r8'): void {
  // With a cold cache, the first launch translates thousands of classes.
  suite.timeout(180_000);
  const app = appSession(() => testApp(build));
  const { tap, type } = app;
  const requestsTo = (route: string) => app.session.server.journal.find(route).map(({ request }) => request);

  /** It looks once, so it also shows that idle has waited for Compose's frames. */
  async function shows(...wanted: string[]) {
    const shown = (await visibleViews(app.session)).map(({ text, description }) => text || description).filter(Boolean);
    for (const text of wanted) assert.ok(shown.includes(text), `"${text}" is not among: ${shown.join(', ')}`);
    return shown;
  }

  async function signIn() {
    await app.session.launch();
    await tap('account');
    const steps = [await type('email', 'ann@example.test'), await type('Password', 'hunter-22'), await tap('submit')];
    await shows('Signed in as Ann');
    return steps;
  }

  beforeEach(() => {
    const { server } = app.session;
    server.stub('GET /courts', { json: [centre, park] });
    server.stub('GET /1.png', { base64: pixel, contentType: 'image/png' });
    server.stub('GET /2.png', { status: 404 });
    server.stub('POST /session', { json: { access_token: 'token-of-ann' } });
    server.stub('GET /me', { json: { name: 'Ann' } });
  });

  it('lists what Retrofit fetched, with the photos that Coil could load', async () => {
    await app.session.launch();
    await shows('Courts found: 2', 'Centre', 'Photo of Centre', 'Park', 'No photo');
    assert.equal(requestsTo('GET /courts')[0].headers['user-agent'], 'okhttp/5.3.2');
  });

  it('shows the list from Room when a new process gets none', async () => {
    await app.session.launch();
    await shows('Centre');
    app.session.server.stub('GET /courts', { status: 503 });
    await app.session.launch();
    await shows('The server said 503', 'Centre', 'Park');
  });

  it('navigates to a row that is found by scrolling to its test tag', async () => {
    const { server } = app.session;
    server.stub('GET /courts', { json: Array.from({ length: 30 }, (_, id) => ({ id, name: `Court ${id}` })) });
    server.stub('GET /courts/25', { json: { name: 'The far one', review: 'Windy' } });
    await app.session.launch();
    const { scrolledBy } = await tap('court_25');
    assert.match(scrolledBy ?? '', /UiScrollable.*court_25/);
    // The list would still be there, fading out, if animations were on.
    assert.deepEqual(await shows('Windy'), ['The far one', 'Windy']);
  });

  it('keeps a setting in DataStore', async () => {
    await app.session.launch();
    await tap('settings');
    await tap('indoor_only');
    await app.session.launch();
    await shows('Courts found: 1', 'Centre');
  });

  it('syncs by WorkManager once there is a network', async () => {
    await app.session.launch();
    await tap('settings');
    await app.session.setOffline(true);
    await app.session.idle();
    await tap('sync');
    await shows('Waiting to sync');
    await app.session.setOffline(false);
    await app.session.idle();
    await shows('Synced');
    assert.equal(requestsTo('GET /courts').length, 2);
  });

  // Each plan costs a launch, so the build that CI runs plays only some.
  for (const plan of workPlans.filter(({ isEssential }) => isEssential || build === 'current-r8'))
    it(`runs forward ${plan.title}`, () => runForward(app.session, plan));

  it('signs in by test tags and a label, and keeps the token in encrypted preferences', async () => {
    assert.deepEqual((await signIn()).flatMap(stepSource), [
      `await $('android=new UiSelector().resourceId("email")').setValue('ann@example.test');`,
      `await $('//*[@class="android.widget.EditText"][.//*[@text="Password"]]').setValue('hunter-22');`,
      `await $('android=new UiSelector().resourceId("submit")').click();`,
    ]);
    assert.deepEqual(requestsTo('POST /session')[0].json(), { email: 'ann@example.test', password: 'hunter-22' });

    await app.session.launch();
    await tap('account');
    await shows('Signed in as Ann');
    const sent = requestsTo('GET /me').map(({ headers }) => headers.authorization);
    assert.deepEqual(sent, ['Bearer token-of-ann', 'Bearer token-of-ann']);
  });

  it('says how to publish the test tags of a dialog', async () => {
    await signIn();
    await assert.rejects(tap('confirm', 0), ({ message }: Error) => !message.includes('testTagsAsResourceId'));
    await tap('sign_out');
    await shows('Yes');
    await assert.rejects(tap('confirm', 0), /On screen: .*Yes\.\n.* no test tags.*testTagsAsResourceId = true/);
    await tap('Yes');
    await shows('Sign in');
  });
}
