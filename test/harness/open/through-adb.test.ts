import assert from 'node:assert/strict';
import { Project } from '../../support/cli.js';
import { openApp } from '../../support/open-app.js';
import { stateOf, usePhones } from '../../support/phones.js';

describe('backcourt open, through adb and UiAutomator2', function () {
  this.timeout(400_000);
  const desk = usePhones();

  it('records a spec that passes on the embedded device, and leaves the phone as it was', async () => {
    const before = await stateOf(desk.phone);
    const project = new Project({}, { APP_PASSWORD: 'open-sesame' });
    const page = await openApp(project, '--device', desk.phone.serial);
    await page.until(({ picture }) => picture);
    await page.tap('id=open_account');
    for (const [selector, text] of [
      ['id=email', 'reader@example.test'],
      ['id=password', 'open-sesame'],
    ]) {
      await page.tap(selector);
      assert.equal((await page.call('GET', '/open/focus')).target.selector, selector);
      await page.act('type', { selector, text });
    }
    await page.tap('id=sign_in');
    await page.call('POST', '/open/claims', { selector: 'id=address' });
    await page.act('back');
    await page.act('scroll', { x: 200, y: 600, direction: 'down', share: 0.5 });
    await page.act('rotate');
    const { check, command } = await page.save('sign-in.spec.ts');
    assert.equal(check, 'not run');
    assert.match(command, /^APP_PASSWORD=\.\.\. npx backcourt test sign-in.spec.ts --device /);
    assert.match(page.shown.spec.source, /toHaveText\('reader@example.test'\)/);
    assert.doesNotMatch(JSON.stringify(page.shown), /open-sesame/);

    await page.call('POST', '/open/close');
    assert.equal((await page.run.ended).code, 0);
    assert.deepEqual([await stateOf(desk.phone), desk.phone.refused], [before, []]);
    const { code, output } = await project.backcourt('test', 'sign-in.spec.ts').ended;
    assert.equal(code, 0, output);
  });
});
