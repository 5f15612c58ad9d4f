import assert from 'node:assert/strict';
import { screenClaims } from '../../../harness/commands/init/screen-claims.js';
import type { JourneyResult } from '../../../harness/journey/journey.js';
import { viewsIn } from '../../../harness/journey/screen.js';
import type { Timeline } from '../../../harness/trace/types.js';
import { newRedactor } from '../../../server/record/index.js';

function runEndingIn(xml: string): JourneyResult {
  const timeline: Pick<Timeline, 'exchanges'> = { exchanges: [] };
  return { views: viewsIn(`<hierarchy>${xml}</hierarchy>`, 'com.example'), timeline: timeline as Timeline, done: [] };
}

const claimsAbout = async (xml: string, again = xml) =>
  screenClaims([runEndingIn(xml), runEndingIn(again)], await newRedactor());

describe('what init claims about the screen', () => {
  it('finds a test tag by a selector that adds no package', async () => {
    assert.deepEqual(await claimsAbout('<A resource-id="status" text="Ready"/>'), [
      `await expect($('android=new UiSelector().resourceId("status")')).toHaveText('Ready');`,
    ]);
  });

  it('claims all of a text that starts with a quote', async () => {
    assert.deepEqual(await claimsAbout(`<A text='"Hi", she said'/>`), [
      String.raw`await expect($('android=new UiSelector().text("\\"Hi\\", she said")')).toBeDisplayed();`,
    ]);
  });

  it('claims the steady lines of a text that also tells the time, or changes', async () => {
    const level = (draw: number) => `<A text="Level: 173 cm&#10;at 10:15&#10;Draw ${draw}"/>`;
    assert.deepEqual(await claimsAbout(level(1), level(2)), [
      `await expect($('//*[contains(@text, "Level: 173 cm")]')).toBeDisplayed();`,
    ]);
  });

  it('claims nothing of a toast or a snackbar', async () => {
    const notices = '<android.widget.Toast text="Saved"/><A resource-id="com.example:id/snackbar_text" text="Sent"/>';
    assert.deepEqual(await claimsAbout(notices), []);
  });

  it('claims nothing that will differ tomorrow', async () => {
    const texts = ['Thursday', 'Thu', '31 December', 'Dec 31', '4 PM', 'Good morning, Ann'];
    assert.deepEqual(await claimsAbout(texts.map((text) => `<A text="${text}"/>`).join('')), []);
    assert.equal((await claimsAbout('<A text="Sunny"/><A text="Market"/>')).length, 2);
  });
});
