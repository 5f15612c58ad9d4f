import assert from 'node:assert/strict';
import { textsOf, visibleViews } from '../../../harness/journey/screen.js';
import { stepSource } from '../../../harness/journey/source.js';
import { appSession } from '../../support/app-session.js';
import { testApp } from '../../support/test-apps.js';

describe('steps on a form of views', () => {
  const app = appSession(() => testApp('platform'));
  const { tap, type } = app;
  const open = (note: string) => app.session.launch({ activity: '.FormActivity', extras: { note } });
  const texts = async () => textsOf(await visibleViews(app.session));

  it('types into a field by its hint, or by the label over or before it, and again once it is full', async () => {
    await open('Address');
    await type('City', 'Porto');
    await type('City', 'Lisbon');
    await type('street', 'Rua Nova');
    await type('Number', '12');
    assert.deepEqual(await texts(), ['Address', 'Lisbon', 'Street', 'Rua Nova', 'Number:', '12', 'Platform']);
  });

  it('scrolls to a label, and gives a spec the same scroll', async () => {
    await open('Address');
    const [scroll, typing] = stepSource(await type('Remarks', 'Ring twice'));
    assert.deepEqual(await texts(), ['Remarks', 'Ring twice', 'Platform']);
    assert.match(scroll, /^await \$\('android=new UiScrollable.*Remarks.*waitForExist/);
    assert.match(typing, /EditText.*setValue\('Ring twice'\)/);
  });

  for (const text of ['"Best" court', `It's "C:\\new\\"`, 'Two\nlines', '#1']) {
    it(`finds the text ${JSON.stringify(text)}`, async () => {
      await open(text);
      assert.equal((await tap(text, 0)).scrolledBy, undefined);
    });
  }

  it('names what is on screen when there is no such field, and says nothing of Compose', async () => {
    await open('Address');
    await assert.rejects(
      type('Town', 'Faro', 0),
      /: No field has the id, description or label "Town"\. On screen: Address, City, Street, Number:, Platform\.$/,
    );
  });
});
